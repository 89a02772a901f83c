format: 1
name: aruba-aos-cx
description: The PoE events of the Aruba AOS-CX event log
recognise: '\bEvent\|79[0-9]{2}\|'

uncertainty: 1s
lossy: true
# How late these messages come, and whether every detection has one, is not known.
records: []
host: '\s(?<host>[a-z0-9_.:-]+)\s+poe-protod'

tables:
  faults: { overload: overload, short: short, inrush: inrush }
  causes: { overload: overload, short: short, inrush: inrush, class: class, signature: signature, temperature: thermal, thermal: thermal }

rules:
  - regex: 'Event\|7901\|.*on interface (?<port>[0-9/]+)\.?(.*Class:\s*(?<class>[0-8])\b)?'
    event: detect_done
    fields: { result: valid, class: "{class}" }
    set: detected
  # A dual-signature PD has a Class for each pairset, and none for the port.
  - { regex: 'Event\|7908\|.*on interface (?<port>[0-9/]+)', event: detect_done, fields: { result: valid }, set: detected }
  - { regex: &delivery 'Event\|790[29]\|.*on interface (?<port>[0-9/]+)', when: powered, event: status, fields: { state: delivering } }
  - { regex: *delivery, event: power_on, set: powered }
  - { regex: 'Event\|7903\|.*on interface (?<port>[0-9/]+)', event: status, fields: { state: denied, anew: "yes" }, set: "off" }
  - regex: 'Event\|79(04|10)\|.*on interface (?<port>[0-9/]+).*(?<what>overload|short|inrush)'
    when: powered
    event: fault
    fields: { kind: "{what|faults}" }
    set: told
    continue: true
  - regex: &fault 'Event\|79(04|10)\|.*on interface (?<port>[0-9/]+)(.*?(?<what>overload|short|inrush|class|signature|temperature|thermal))?'
    when: told
    event: status
    fields: { state: fault, cause: "{what|causes}" }
    set: "off"
  - { regex: *fault, event: status, fields: { state: fault, cause: "{what|causes}", anew: "yes" }, set: "off" }
  # "mps absent" is written once the power has gone, not when the PD's current stops.
  - regex: 'Event\|79(07|11)\|.*on interface (?<port>[0-9/]+)'
    when: [powered, unknown]
    event: power_off
    fields: { reason: mps }
    set: "off"
  - { regex: 'Event\|7905\|.*on interface (?<port>[0-9/]+)', when: [powered, unknown], event: power_off, set: "off" }
  - { regex: 'Event\|79(05|07|11)\|.*on interface (?<port>[0-9/]+)', set: "off" }
  - { regex: 'Event\|7906\|.*on interface (?<port>[0-9/]+)', event: status, fields: { state: disabled }, set: "off" }
  # Later events tell of thresholds, limits and the supply.
  - { regex: 'Event\|79[0-9]{2}\|LOG_(WARN|ERR|CRIT|ALERT|EMER).*on interface (?<port>[0-9/]+)', event: status, fields: { cause: unknown } }
