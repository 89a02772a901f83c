format: 1
name: sonic
description: SONiC's show poe interface status and show poe status
recognise: 'En/Dis\s+Priority\s+Protocol\s+Class A|PoE ports\s+Total power|Status\s+Temperature\s+SW ver|\bEthernet[0-9]+\s+[a-z]+\s+(en|dis)able\s+(low|high|crit)'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  states: { "off": state=searching, searching: state=searching, delivering: state=delivering, fault: state=fault, fail: state=fault }
  controllers: { active: null, not present: null, fail: cause=hardware }
  enabled: { disable: state=disabled, "*": null }
  # Only 802.3bt has a PD with a Class on each pairset.
  protocols: { 802.3af: class_b=, 802.3at: class_b=, IEEE_802.3af: class_b=, IEEE_802.3at: class_b=, "*": null }

rules:
  - columns: { id: ^Id$, budget: Total power, w: Power consump }
    regex: '^\s*[0-9]+\s'
    port: "supply-{id}"
    event: status
    fields: { budget: "{budget|number}W", power: "{w|number}W" }
  - columns: { id: ^Id$, status: Status, temperature: Temperature }
    regex: '^\s*[0-9]+\s'
    port: "controller-{id}"
    event: status
    with: "{status|controllers}"
  - columns:
      { port: ^Port$, status: Status, enabled: En/Dis, protocol?: Protocol,
      a?: Class A, b?: Class B, w?: PWR Consump, limit?: PWR limit, v?: Voltage, i?: Current }
    regex: '^\s*[a-z]+[0-9]'
    event: status
    with: &with ["{status|states}", "{enabled|enabled}", "{protocol|protocols}"]
    fields: &fields
      { class: "{a|number}", class_b: "{b|number}", power: "{w|number}W", limit: "{limit|number}W", voltage: "{v|number}V", current: "{i|number}A" }
  # A row with no headings above it, or whose spacing is lost.
  - regex: '^\s*(?<port>Ethernet[0-9]+)\s+(?<status>\S+)\s+(?<enabled>(en|dis)able)\s+\S+\s+(?<protocol>.*\S)\s+(?<a>\S+)\s+(?<b>\S+)\s+(?<w>[0-9.]+) W\s+(?<limit>[0-9.]+) W\s+(?<v>[0-9.]+) V\s+(?<i>[0-9.]+) A'
    event: status
    with: *with
    fields: *fields
