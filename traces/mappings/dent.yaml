format: 1
name: dent
description: DENT's poecli show, as text or JSON
recognise: 'En/Dis\s+Priority\s+Protocol\s+Class\s+PWR|\(0x[0-9a-f]{2}\)\s+(en|dis)able\s|PoE System Information|"(PORT|SYSTEM)_INFORMATION"'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  protocols: { Non-Compliant: class=, "*": null }

rules:
  - { key: Total Power, port: supply, part_of: status, fields: { budget: "{value|number}W" } }
  - { key: Power Consumption, port: supply, part_of: status, fields: { power: "{value|number}W" } }
  - columns:
      { port: ^Port$, status: Status, protocol?: Protocol, class?: Class, mw?: PWR Consump, limit?: PWR Limit, v?: Voltage, ma?: Current }
    regex: '^\s*[0-9]+\s'
    event: status
    with: &with ["{status|pd692x0}", "{protocol|protocols}"]
    fields: &fields { class: "{class|number}", power: "{mw|number}mW", limit: "{limit|number}mW", voltage: "{v|number}V", current: "{ma|number}mA" }
  # A row with no headings above it, or whose spacing is lost.
  - regex: '^\s*(?<port>[0-9]+)\s.*\((?<status>0x[0-9a-f]+)\)\s+(en|dis)able\s+\S+\s+(?<protocol>\S+)\s+(?<class>\S+)\s+(?<mw>[0-9]+) \(mW\)\s+(?<limit>[0-9]+) \(mW\)\s+(?<v>[0-9.]+) \(V\)\s+(?<ma>[0-9]+) \(mA\)'
    event: status
    with: *with
    fields: *fields

  - { path: SYSTEM_INFORMATION, json: total_power, port: supply, event: status, fields: { budget: "{total_power}W", power: "{power_consump}W" } }
  - path: PORT_INFORMATION
    json: status
    port: "{port_id}"
    event: status
    with: *with
    fields: { class: "{class|number}", power: "{power_consump}mW", limit: "{power_limit}mW", voltage: "{voltage}V", current: "{current}mA" }
