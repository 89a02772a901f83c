format: 1
name: lldpctl
description: lldpctl and lldpcli show neighbors details, as text, key-value or JSON
recognise: 'Interface:\s+\S+, via: |MDI Power:\s+supported|(^|\s)lldp\.\S+\.(via|port\.power\.[a-z-]+)=|"lldp":\s*[\[{]\s*($|\{?\s*"interface")'

polled: true
uncertainty: 1s
records: []

tables:
  ends: { PSE: pse, PD: pd }

# The table holds the neighbour's latest frame. 802.3bt's Class, where there is one, replaces the Class 4 of the basic field.
rules:
  - regex: '^\s*Interface:\s+(?<port>[^\s,]+), via: '
  - { regex: '^\s*Device type:\s+(?<end>PSE|PD)\s*$', part_of: lldp, fields: { from: "{end|ends}", snapshot: "yes" } }
  - { regex: '^\s*Class( extra)?:\s+class (?<class>[0-8])', amends: lldp, fields: { class: "{class}" } }
  - { key: PD requested power Value, part_of: lldp, fields: { requested: "{value}mW" } }
  - { key: PSE allocated power Value, part_of: lldp, fields: { allocated: "{value}mW" } }

  - { regex: '^lldp\.(?<port>\S+)\.port\.power\.device-type=(?<end>PSE|PD)', part_of: lldp, fields: { from: "{end|ends}", snapshot: "yes" } }
  - { regex: '^lldp\.(?<port>\S+)\.port\.power\.(class|power-class-ext)=class (?<class>[0-8])', amends: lldp, fields: { class: "{class}" } }
  - { regex: '^lldp\.(?<port>\S+)\.port\.power\.requested=(?<mw>[0-9]+)', part_of: lldp, fields: { requested: "{mw}mW" } }
  - { regex: '^lldp\.(?<port>\S+)\.port\.power\.allocated=(?<mw>[0-9]+)', part_of: lldp, fields: { allocated: "{mw}mW" } }

  # -f json
  - path: "lldp.interface.{port}.port.power"
    json: device-type
    event: lldp
    with: "class={power-class-ext|number}"
    fields: { from: "{device-type|ends}", snapshot: "yes", class: "{class|number}", requested: "{requested}mW", allocated: "{allocated}mW" }
  # -f json0
  - path: lldp.interface
    json: port.power.device-type.value
    port: "{name}"
    event: lldp
    with: "class={port.power.power-class-ext.value|number}"
    fields:
      from: "{port.power.device-type.value|ends}"
      snapshot: "yes"
      class: "{port.power.class.value|number}"
      requested: "{port.power.requested.value}mW"
      allocated: "{port.power.allocated.value}mW"
