format: 1
name: cisco-show-power-inline
description: Cisco show power inline, as a table or in detail, once or polled
recognise: 'Interface\s+Admin\s+Oper\s+Power|Inline Power Mode:|\b[a-z]{2,}[0-9]+(/[0-9]+)+\s+(auto|static|off|never)\s+[a-z-]+\s+[0-9]+\.[0-9]\s'

polled: true
uncertainty: 1s
records: []

ports:
  - { regex: 'Fa[a-z]*(?<n>[0-9/]+)', name: "Fa{n}" }
  - { regex: 'Gi[a-z]*(?<n>[0-9/]+)', name: "Gi{n}" }
  - { regex: 'Tw(o[a-z]*)?(?<n>[0-9/]+)', name: "Tw{n}" }
  - { regex: 'Fi[a-z]*(?<n>[0-9/]+)', name: "Fi{n}" }
  - { regex: 'Te[a-z]*(?<n>[0-9/]+)', name: "Te{n}" }

tables:
  states: { "off": searching, power-deny: denied, deny: denied, faulty: fault, bad: fault, errdisable: fault, err-disable: fault }

rules:
  - match: "Time source is {*}, {time}"

  # The table. Its Power column is the port's budget, not what the PD draws. A "Cisco PD" has no IEEE Class.
  # Chassis have a second Power column and no Max column.
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+[a-z]+\s+on\s+(?<w>[0-9]+\.[0-9])\s+(Cisco PD|[0-9.]+\s+Cisco PD)\b'
    event: status
    fields: { state: delivering, allocated: "{w}W" }
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+[a-z]+\s+on\s+(?<w>[0-9]+\.[0-9])\s+[0-9]+\.[0-9]\s.*\s(?<class>[0-8])\s*$'
    event: status
    fields: { state: delivering, class: "{class}", allocated: "{w}W" }
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+[a-z]+\s+on\s+(?<w>[0-9]+\.[0-9])\s(.*\s(?<class>[0-8])\s+[0-9]+\.[0-9]\s*$)?'
    event: status
    fields: { state: delivering, class: "{class}", allocated: "{w}W" }
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+(off|never)\s+off\s+[0-9]+\.[0-9]\s'
    event: status
    fields: { state: disabled }
  - regex: '^\s*(?<port>[a-z]+[0-9/]+)\s+[a-z]+\s+(?<state>off|(power-)?deny|faulty|bad|err-?disable)\s+[0-9]+\.[0-9]\s'
    event: status
    fields: { state: "{state|states}" }

  # The detail. Figures given for each pairset of a dual-signature PD are left out.
  - { regex: '^\s*Interface:\s*(?<port>[a-z]+[0-9/]+)\s*$', set: unknown }
  - { regex: '^\s*Inline Power Mode:\s*(off|never)', set: disabled }
  - { regex: '^\s*Inline Power Mode:' }
  - { regex: '^\s*Operational status[^:]*:\s*([a-z-]+,)?on\b', part_of: status, fields: { state: delivering }, set: powered }
  - { regex: '^\s*Operational status[^:]*:\s*off\b', when: disabled, part_of: status, fields: { state: disabled } }
  - regex: '^\s*Operational status[^:]*:\s*(?<state>off|(power-)?deny|faulty|bad|err-?disable)\b'
    part_of: status
    fields: { state: "{state|states}" }
  - { regex: '^\s*Device Type:\s*Cisco PD', when: powered, set: pre-standard }
  - regex: '^\s*(IEEE Class|Physical Assigned Class[^:]*):\s*(?<class>[0-8])\s*$'
    when: powered
    part_of: status
    fields: { class: "{class}" }
  - regex: '^\s*Power drawn from the source:\s*(?<w>[0-9]+\.[0-9])\s*$'
    when: [powered, pre-standard]
    part_of: status
    fields: { allocated: "{w}W" }
  - regex: '^\s*Measured at the port[^:]*:\s*(?<w>[0-9]+\.[0-9])\s*$'
    when: [powered, pre-standard]
    part_of: status
    fields: { power: "{w}W" }
