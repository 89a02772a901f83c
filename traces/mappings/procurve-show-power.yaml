format: 1
name: procurve-show-power
description: HP ProCurve and ArubaOS-Switch show power-over-ethernet, brief or for one port
recognise: 'Status and (Counters|Configuration).* (Port Power Status|for port )|Available:\s*[0-9]+ W\s+Used:|PoE\s+\|?\s*(Power|Pwr)\s+(Power|Pwr)\s'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  states:
    Delivering: state=delivering
    Searching: state=searching
    # On a port that is enabled, this means that there is too little power.
    Disabled: state=denied cause=budget
    Denied: state=denied
    Test: cause=test
    Fault: state=fault
    Other Fault: state=fault cause=hardware
  enabled: { "Yes": null, "No": state=disabled cause= }

# "Alloc Power" is a setting that counts only on a port allocated by value, so it is left out.
rules:
  # A chassis gives its whole budget first, and then each module's share of it.
  - { regex: '^\s*Module (?<module>\w+) Power\s*$', port: "supply-{module}", set: module }
  - { regex: 'Available:\s*[0-9]+ W', when: module }
  - regex: 'Available:\s*(?<budget>[0-9]+) W\s+Used:\s*(?<used>[0-9]+) W'
    port: supply
    event: status
    fields: { budget: "{budget}W", power: "{used}W", power_step: 1W }
  # The manuals' own tables are out of line with their headings, so the usual row is told by its words.
  - regex: '^\s*(?<port>([0-9]+/)?[a-z]?[0-9]+)(-\w+|\*)?\s+\|?\s*(?<enabled>Yes|No)\s.*\sW\s+(?<w>[0-9.]+) W\s(.*?\s)??(?<status>Delivering|Searching|Disabled|(Other )?Fault)\s+(?<class>[0-8]\S*)'
    event: status
    with: &with ["{status|states}", "{enabled|enabled}"]
    fields: &fields { class: "{class|number}", class_b: "{class|second_number}", power: "{w|number}W" }
  - columns: { port: ^(PoE )?Port$, enabled: Enab, status: (Detection|PoE Port) Status, w?: Actual Power|Pwr Draw, class?: Class|Cls }
    regex: '^\s*([0-9]+/)?[a-z]?[0-9]+\s'
    event: status
    with: *with
    fields: *fields
  - { regex: '^\s*(?<port>([0-9]+/)?[a-z]?[0-9]+)(-\w+|\*)?\s+\|?\s*(Yes|No)\s.*\sW\s+[0-9.]+ W\s', event: status, fields: { cause: unknown } }

  # One port, with two keys on most lines.
  - { regex: 'Status and .* for port (?<port>\S+)', set: unknown }
  - { regex: 'Power Enable\s*:\s*No\b', amends: status, fields: { state: disabled }, set: disabled, continue: true }
  - { regex: '(Detection|PoE Port) Status\s*:\s*(?<status>(Other )?\S+)', when: unknown, amends: status, with: "{status|states}", continue: true }
  - { regex: '(Power|PLC) Class(/Type)?\s*:\s*(?<class>[0-8])\b', part_of: status, fields: { class: "{class}" }, continue: true }
  - { regex: 'Over Current Cnt\s*:\s*(?<n>[0-9]+)', part_of: status, fields: { overloads: "{n}" }, continue: true }
  - { regex: 'MPS Absent Cnt\s*:\s*(?<n>[0-9]+)', part_of: status, fields: { dropouts: "{n}" }, continue: true }
  - { regex: 'Power Denied Cnt\s*:\s*(?<n>[0-9]+)', part_of: status, fields: { denials: "{n}" }, continue: true }
  - { regex: 'Short Cnt\s*:\s*(?<n>[0-9]+)', part_of: status, fields: { shorts: "{n}" }, continue: true }
  - { regex: '^\s*(PSE )?Voltage\s*:\s*(?<v>[0-9.]+) V', part_of: status, fields: { voltage: "{v}V" }, continue: true }
  - { regex: '^\s*Voltage\s*:\s*(?<dv>[0-9]+) dV', part_of: status, fields: { voltage: "{dv} * 100mV" }, continue: true }
  - { regex: '(Current|Amperage Draw)\s*:\s*(?<ma>[0-9]+) mA', part_of: status, fields: { current: "{ma}mA" }, continue: true }
  - { regex: '(^\s*Power|PD Power Draw)\s*:\s*(?<w>[0-9.]+ m?W)', part_of: status, fields: { power: "{w}" } }
