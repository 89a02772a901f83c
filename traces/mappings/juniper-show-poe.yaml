format: 1
name: juniper-show-poe
description: Junos show poe interface, for all ports or one, and show poe controller
recognise: 'PoE interface\s*(status)?:|Interface\s+Admin(\s+status)?\s+Oper(\s+status)?\s+(Pair/Mode|Max)|Controller\s+Maximum\s+Power|\b[a-z]+-[0-9]+/[0-9]+/[0-9]+\s+(En|Dis)abled\s.*[0-9]W'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  states:
    "ON": state=delivering
    Powered-up: state=delivering
    "OFF": state=searching
    Searching: state=searching
    Disabled: state=disabled
    FAULT: state=fault
  admin: { Disabled: state=disabled, Enabled: null }
  controllers:
    AF_MODE: null
    AT_MODE: null
    BT_MODE: null
    AT/AF COMBO: null
    DOWNLOAD_INIT: null
    SW_DOWNLOAD: null
    DEVICE FAIL: cause=hardware
    POE_SW_ERROR: cause=hardware
  # The detail is the controller's status in words, so it is told by a key word.
  details:
    overload: state=fault cause=overload
    ovl: state=denied cause=limit
    short: state=fault cause=short
    underload: cause=underload
    budget: state=denied cause=budget
    management: state=denied cause=budget
    class: state=denied cause=class
    connection check: cause=signature
    capacitor: cause=signature
    non-: cause=signature
    injection: state=fault cause=backfeed
    voltage: state=fault cause=voltage
    temperature: state=fault cause=thermal
    hot: state=fault cause=thermal
    hardware: state=fault cause=hardware
    undefined: state=fault cause=hardware

rules:
  - regex: '^\s*(?<n>[0-9]+)\**\s+(?<budget>[0-9.]+) ?W\s+(?<w>[0-9.]+) ?W\s+[0-9.]+ ?W\s(\s*\S+(\s+(?<status>[a-z][a-z_/ ]*?)(\s*\(.*\))?)??(\s+(En|Dis)abled)?\s*$)?'
    port: "supply-{n}"
    event: status
    with: "{status|controllers}"
    fields: { budget: "{budget}W", power: "{w}W" }

  # The table. (L) marks a figure that LLDP has set, and that counts at the PD.
  - regex: '^\s*(?<port>[a-z]+-[0-9/:]+)\s+(?<admin>(En|Dis)abled)\s+(?<oper>\S+)\s+([24]P/\S+\s+)?((?<granted>[0-9.]+)W ?\(L\)|(?<limit>[0-9.]+)W)\s+\S+\s+(?<w>[0-9.]+)W(\s+(?<class>\S+))?'
    event: status
    with: &with ["{oper|states}", "{admin|admin}"]
    fields: { class: "{class|number}", class_b: "{class|second_number}", power: "{w}W", granted: "{granted}W", limit: "{limit}W" }
  - columns: { port: Interface, admin: Admin, oper: Oper, w?: ^Power }
    regex: '^\s*[a-z]+-[0-9/:]+\s+(En|Dis)abled'
    event: status
    with: *with
    fields: { power: "{w|number}W" }

  # One port.
  - { regex: '^\s*PoE interface\s*:\s*(?<port>\S+)', set: unknown }
  - { regex: '^\s*Operational status\s*:\s*(?<value>ON|Powered-up)\b', part_of: status, with: "{value|states}", set: powered }
  - { key: Operational status, part_of: status, with: "{value|states}" }
  - { key: Operational status detail, when: powered }
  - regex: '^\s*Operational status detail\s*:.*(in progress|in process|disabled|user setting|open|not connected|IEEE PD detected|N/?A\s*$)'
  - { regex: '^\s*Operational status detail\s*:.*\b(?<word>ovl|injection)', amends: status, with: "{word|details}" }
  - regex: '^\s*Operational status detail\s*:.*?\b(?<word>overload|short|underload|budget|management|class|connection check|capacitor|non-|voltage|temperature|hot|hardware|undefined)'
    amends: status
    with: "{word|details}"
  - { key: Operational status detail, amends: status, with: "{value|details}" }
  - { regex: '^\s*Power limit on the interface\s*:\s*(?<w>[0-9.]+)W ?\(L\)', part_of: status, fields: { granted: "{w}W" } }
  - { key: Power limit on the interface, part_of: status, fields: { limit: "{value|number}W" } }
  - { key: Power consumed, part_of: status, fields: { power: "{value|number}W" } }
  - { key: Class of power device, part_of: status, fields: { class: "{value|number}", class_b: "{value|second_number}" } }
