format: 1
name: cisco-show-power-inline
description: Cisco show power inline, with its detail, police and upoe-plus forms, once or polled
recognise: 'Interface\s+Admin\s+(Oper\s+(Power|Admin)|Type\s+Oper|Priority\s+Oper)|Inline Power Mode:|Available:[0-9.]+\(w\)|Module\s+Available\s+Used|\b[a-z]{2,}[0-9]+(/[0-9]+)+\s+(auto|static|off|never)\s+((SS|DS|SP|n/a)\s+)?[a-z,-]+\s+([0-9]+\.[0-9]|none|log|errdisable)\s'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

ports:
  - { regex: 'Fa[a-z]*(?<n>[0-9/]+)', name: "Fa{n}" }
  - { regex: 'Gi[a-z]*(?<n>[0-9/]+)', name: "Gi{n}" }
  - { regex: 'Tw(o[a-z]*)?(?<n>[0-9/]+)', name: "Tw{n}" }
  - { regex: 'Fi[a-z]*(?<n>[0-9/]+)', name: "Fi{n}" }
  - { regex: 'Te[a-z]*(?<n>[0-9/]+)', name: "Te{n}" }

tables:
  # A port on four pairs has a state for each pairset, and the later counts. So "on" and "off" give way to any other here,
  # and `power` is asked first.
  power: { "on": state=delivering, "on,on": state=delivering, "on,off": state=delivering, "off,on": state=delivering, "*": state=searching }
  states:
    "on": null
    "off": null
    searching: null
    lldp-shutdown: state=disabled
    deny: state=denied
    power-deny: state=denied
    faulty: state=fault
    fault: state=fault
    bad: state=fault
    test-fail: state=fault
    testing: cause=test
    errdisable: state=fault cause=limit
    err-disable: state=fault cause=limit
  admin: { "off": state=disabled, never: state=disabled, "*": null }
  # A "Cisco PD" is older than the standard, and its class is no IEEE Class.
  devices: { Cisco PD: class=, "*": null }
  policing: { ok: null, n/a: null, none: null, "off": null, log: cause=limit, overdrawn: cause=limit, errdisable: state=fault cause=limit }

rules:
  - match: "Time source is {*}, {time}"

  - regex: 'Available:\s*(?<budget>[0-9.]+)\(w\)\s+Used:\s*(?<used>[0-9.]+)\(w\)'
    port: supply
    event: status
    fields: &supply { budget: "{budget}W", used: "{used}W" }
  - regex: '^\s*(?<module>[0-9]+)\s+(?<budget>[0-9]+\.[0-9])\s+(?<used>[0-9]+\.[0-9])\s+-?[0-9]+\.[0-9]\s*$'
    port: "supply-{module}"
    event: status
    fields: *supply

  # On Small Business switches, Power is what the PD draws.
  - columns: { priority: ^Priority$, power: ^Power \(W\)$ }
    regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(?<admin>auto|never)\s+(?<oper>\S+)\s+(?<w>[0-9.]+)(\s+\([0-9.]+\))?\s+(?<class>\S+)'
    event: status
    with: &states ["{oper|power}", "{oper|states}", "{admin|admin}"]
    fields: { class: "{class|number}", power: "{w}W" }
  # Elsewhere it is the port's allocation. A chassis gives that at the supply and at the port.
  - columns: { port: Interface, admin: ^Admin$, oper: ^Oper$, w: ^Power \(Watts\)$|To (Device|PD), device?: ^Device$, class?: Class, max?: ^Max }
    regex: &row '^\s*[a-z]+[0-9/]+\s+[a-z]'
    event: status
    with: &with ["{oper|power}", "{oper|states}", "{admin|admin}", "{device|devices}"]
    fields: &allocation { class: "{class|number}", class_b: "{class|second_number}", allocated: "{w|number}W", limit: "{max|number}W" }
  - columns: { port: Interface, admin: Admin, oper: Oper-State, allocated: Allocated, w: Utilized, class?: Class, device?: Device }
    regex: *row
    event: status
    with: *with
    fields: &upoe { class: "{class|number}", class_b: "{class|second_number}", allocated: "{allocated|number}W", power: "{w|number}W" }
  - columns: { port: Interface, admin: Admin State, oper: Oper State, police: Oper Police, cutoff: Cutoff, w: Oper Power }
    regex: *row
    event: status
    with: &policed ["{oper|power}", "{oper|states}", "{admin|admin}", "{police|policing}"]
    fields: &police { limit: "{cutoff|number}W", power: "{w|number}W" }

  # The same rows with no headings above them, or with their spacing lost.
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(?<admin>[a-z]+)\s+(SS|DS|SP|n/a)\s+(?<oper>\S+)\s+(?<allocated>[0-9.]+)\s+(?<w>[0-9.]+)\s+(?<class>\S+)\s*(?<device>Cisco PD)?'
    event: status
    with: *with
    fields: *upoe
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(?<admin>[a-z]+)\s+(?<oper>\S+)\s+(none|log|errdisable)\s+(?<police>\S+)\s+(?<cutoff>\S+)\s+(?<w>\S+)'
    event: status
    with: *policed
    fields: *police
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(?<admin>auto|static|off|never)\s+(?<oper>\S+)\s+[0-9]+\.[0-9]\s+(?<w>[0-9]+\.[0-9])\s+(?<device>.*?)\s+(?<class>[0-8]|n/a)(\s+(?<max>[0-9]+\.[0-9]))?\s*$'
    event: status
    with: *with
    fields: *allocation
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(?<admin>auto|static|off|never)\s+(?<oper>\S+)\s+(?<w>[0-9]+\.[0-9])\b(\s+(?<device>.*?)\s+(?<class>[0-8]|n/a)\s+(?<max>[0-9]+\.[0-9])\s*$)?'
    event: status
    with: *with
    fields: *allocation

  # The detail.
  - { regex: '^\s*Interface:\s*(?<port>[a-z]+[0-9/]+)\s*$', set: unknown }
  - { regex: '^\s*Inline Power Mode:\s*(off|never)', set: disabled }
  - { regex: '^\s*Inline Power Mode:' }
  - { regex: '^\s*Operational status[^:]*:\s*off\b', when: disabled, part_of: status, fields: { state: disabled } }
  - { regex: '^\s*Operational status[^:]*:\s*(?<oper>\S+)', part_of: status, with: ["{oper|power}", "{oper|states}"] }
  - { regex: '^\s*Device Type:\s*Cisco PD', set: pre-standard }
  - regex: '^\s*(IEEE Class|Physical Assigned Class)[^:]*:\s*(?<class>[0-8].*)'
    when: unknown
    amends: status
    fields: { class: "{class|number}", class_b: "{class|second_number}" }
  - { key: Power drawn from the source, part_of: status, fields: { allocated: "{value|number}W" } }
  - regex: '^\s*Measured at the port[^:]*:\s*(?<w>[0-9]+\.[0-9]+)\s*$'
    part_of: status
    fields: { power: "{w}W" }
  - { key: Maximum Power drawn by the device since powered on, part_of: status, fields: { peak: "{value|number}W" } }
  - { key: Absent Counter, part_of: status, fields: { dropouts: "{value|number}" } }
  - { key: Over Current Counter, part_of: status, fields: { overloads: "{value|number}" } }
  - { key: Short Current Counter, part_of: status, fields: { shorts: "{value|number}" } }
  - { key: Invalid Signature Counter, part_of: status, fields: { rejections: "{value|number}" } }
  - { key: Power Denied Counter, part_of: status, fields: { denials: "{value|number}" } }
  - { key: Allocated Power(W), part_of: status, fields: { granted: "{value|number}W" } }
