format: 1
name: ethtool
description: Linux ethtool --show-pse, as text or JSON, once or polled
recognise: 'PSE attributes for |Clause 33 PSE |"c33-pse-'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown
# ethtool writes the limit ranges as invalid JSON.
erase: '"(c33-pse-power-limit-ranges|range)":\s*|"(min|max)":\s*[0-9]+,?'

tables:
  states:
    delivering power: state=delivering
    searching: state=searching
    disabled: state=disabled
    test: cause=test
    fault: state=fault
    otherfault: state=fault
    other fault: state=fault
  # A driver may report "disabled" or "searching" and give the fault only in these two.
  groups:
    Group of error_condition states: state=fault
    Group of mr_mps_valid states: null
    Group of mr_pse_enable states: null
    Group of option_detect_ted: null
    Group of option_detect_ted states: null
    Group of pd_dll_power_type states: null
    Group of option_vport_lim states: state=fault cause=voltage
    Group of ovld_detected states: state=fault cause=overload
    Group of power_not_available states: state=denied cause=budget
    Group of short_detected states: state=fault cause=short
  substates:
    Port is not connected: null
    Detection in process: null
    Configuration change: state=disabled
    Non-existing port number: state=disabled
    Disable pin active: state=disabled
    Underload state: state=searching cause=underload
    Connection check error: state=searching cause=signature
    Overload state: state=fault cause=overload
    Short condition was detected: state=fault cause=short
    Voltage injection into the port: state=fault cause=backfeed
    Main supply voltage is high: state=fault cause=voltage
    Main supply voltage is low: state=fault cause=voltage
    Over temperature detected: state=fault cause=thermal
    Undefined port: state=fault cause=hardware
    Internal hardware fault: state=fault cause=hardware
    Communication error after force on: state=fault cause=hardware
    Host crash turn off: state=fault cause=hardware
    Host crash force shutdown: state=fault cause=hardware
    Power budget exceeded for the controller: state=denied cause=budget
    Configured port power limit exceeded controller power budget: state=denied cause=budget
    Power request from PD exceeds port limit: state=denied cause=limit
    Power denied due to Hardware power limit: state=denied cause=limit
    Unknown port status: cause=unknown

# The "Available Power Limit" is a setting, which holds with no PD too; it is not an allocation.
rules:
  - match: "PSE attributes for {port}:"
  - { key: Clause 33 PSE Admin State }
  - { key: Clause 33 PSE Power Detection Status, part_of: status, with: "{value|states}" }
  - { key: Clause 33 PSE Extended State, amends: status, with: "{value|groups}" }
  - { key: Clause 33 PSE Extended Substate, amends: status, with: "{value|substates}" }
  - { key: Clause 33 PSE Power Class, part_of: status, fields: { class: "{value}" } }
  - { key: Clause 33 PSE Actual Power, part_of: status, fields: { power: "{value}mW" } }
  - { key: Clause 33 PSE Available Power Limit, part_of: status, fields: { limit: "{value}mW" } }

  - json: c33-pse-power-detection-status
    port: "{ifname}"
    event: status
    with: ["{c33-pse-power-detection-status|states}", "{c33-pse-extended-state|groups}", "{c33-pse-extended-substate|substates}"]
    fields:
      class: "{c33-pse-power-class}"
      power: "{c33-pse-actual-power}mW"
      limit: "{c33-pse-available-power-limit}mW"
