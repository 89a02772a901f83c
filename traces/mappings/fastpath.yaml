format: 1
name: fastpath
description: FASTPATH show poe and show poe port info, as on Netgear switches, and EdgeSwitch show poe status
recognise: 'High\s+Max\s+Output\s+Output|Intf\s+(Power\s+Power\s+Class|Detection\s+Class)|PSE Main Operational Status|Total Power( Available| \(.*\))?\.{3}|[0-9]\s+(Delivering Power|Searching)\s+No Error'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  states:
    Delivering Power: state=delivering
    Searching: state=searching
    Disabled: state=disabled
    Requesting Power: state=denied
    Test: cause=test
    Fault: state=fault
    Other Fault: state=fault
    Overload: state=fault cause=overload
  faults:
    No Error: null
    MPS Absent: cause=underload
    Short: state=fault cause=short
    Overload: state=fault cause=overload
    Over Load: state=fault cause=overload
    Startup Failure: state=fault cause=inrush
    Power Denied: state=denied
    Thermal Shutdown: state=fault cause=thermal
    Over Voltage: state=fault cause=voltage
    Under Voltage: state=fault cause=voltage
    Hardware Fault: state=fault cause=hardware
    Other Fault: state=fault
  # EdgeSwitch gives the result of detection. It shows no Class on a passive port.
  detections:
    Good: state=delivering
    Open Circuit: state=searching
    Disabled: state=disabled
    Short: state=searching cause=signature
    Low Resistance: state=searching cause=signature
    High Resistance: state=searching cause=signature
  passive: { Unknown: passive=yes, "*": null }

rules:
  - { regex: '^\s*Total Power( Available| \(.*\))?\.{3,}\s*(?<w>[0-9.]+) Watts', port: supply, part_of: status, fields: { budget: "{w}W" } }
  - { regex: '^\s*Total Power Consumed\.{3,}\s*(?<w>[0-9.]+) Watts', port: supply, part_of: status, fields: { power: "{w}W" } }
  - columns:
      { port: Intf, limit?: Max Power \(mW\), class?: Class, mw: ^Power \(mW\), ma?: Current, v?: Voltage, status: ^Status, fault?: Fault }
    regex: &row '^\s*[a-z]*[0-9][a-z0-9/]*\s'
    event: status
    with: &with ["{status|states}", "{fault|faults}"]
    fields: &fields
      { class: "{class|number}", power: "{mw|number}mW", limit: "{limit|number}mW", voltage: "{v|number}V", current: "{ma|number}mA", voltage_step: 1V }
  # Some models count in watts.
  - columns:
      { port: Intf, limit?: Max Power \(W\), class?: Class, w: ^Power \(W\), ma?: Current, v?: Voltage, status: ^Status, fault?: Fault }
    regex: *row
    event: status
    with: *with
    fields: &watts
      { class: "{class|number}", power: "{w|number}W", limit: "{limit|number}W", voltage: "{v|number}V", current: "{ma|number}mA", voltage_step: 1V }
  - columns: { port: Intf, detection: Detection, class: Class, w: Consumed\(W\), v?: Voltage, ma?: Current }
    regex: *row
    event: status
    with: ["{detection|detections}", "{class|passive}"]
    fields: { class: "{class|number}", power: "{w|number}W", voltage: "{v|number}V", current: "{ma|number}mA" }
  # A row with no headings above it, or whose spacing is lost. Some models print a temperature before the status.
  - regex: '^\s*(?<port>[a-z]*[0-9][a-z0-9/]*)\s+(Yes|No)\s+(?<limit>[0-9]+)\s+(?<class>\S+)\s+(?<mw>[0-9]+)\s+(?<ma>[0-9]+)\s+(?<v>[0-9.]+)\s+([0-9]+\s+)?(?<status>(Delivering|Requesting|Other)\s\S+|\S+)\s+(?<fault>\S.*?)\s*$'
    event: status
    with: *with
    fields: *fields
  - regex: '^\s*(?<port>[a-z]*[0-9][a-z0-9/]*)\s+(Yes|No)\s+(?<limit>[0-9]+\.[0-9]+)\s+(?<class>\S+)\s+(?<w>[0-9]+\.[0-9]+)\s+(?<ma>[0-9]+)\s+(?<v>[0-9.]+)\s+([0-9]+\s+)?(?<status>(Delivering|Requesting|Other)\s\S+|\S+)\s+(?<fault>\S.*?)\s*$'
    event: status
    with: *with
    fields: *watts
