format: 1
name: unifi
description: UniFi's swctrl poe show
recognise: 'Total Power Limit\(mW\)|OpMode\s+HpMode|\s(Class [0-8]|Unknown)\s+(On|Off)\s+(Good|Bad)\s'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  # PoEPwr and PwrGood. Off and Bad is an empty port.
  states: { On Good: state=delivering, On Bad: state=fault, Off Bad: state=searching, Off Good: state=searching }
  modes:
    Auto: null
    PoE: null
    PoEPlus: null
    PoEPlusPlus: null
    "Off": state=disabled
    Shutdown: state=disabled
    Pasv24: passive=yes
    Passive24V: passive=yes
    24V: passive=yes
    Passthrough: passive=yes

rules:
  - { key: Total Power Limit(mW), port: supply, event: status, fields: { budget: "{value}mW" } }
  - columns: { port: ^Port$, mode: OpMode, limit?: PwrLimit, class?: Class, w?: ^Power, v?: Voltage, ma?: Current }
    regex: '^\s*[0-9]+\s.*\s(?<state>(On|Off)\s+[a-z]+)\s+[0-9]+\.'
    event: status
    with: &with ["{state|states}", "{mode|modes}"]
    fields: &fields { class: "{class|number}", power: "{w|number}W", limit: "{limit|number}mW", voltage: "{v|number}V", current: "{ma|number}mA" }
  # A row with no headings above it, or whose spacing is lost.
  - regex: '^\s*(?<port>[0-9]+)\s+(?<mode>\S+)\s+\S+\s+(?<limit>-?[0-9]+)\s+(?<class>Class ?\S+|\S+)\s+(?<state>\S+\s+\S+)\s+(?<w>[0-9]+\.[0-9]+)\s+(?<v>[0-9]+\.[0-9]+)\s+(?<ma>[0-9]+\.[0-9]+)'
    event: status
    with: *with
    fields: *fields
