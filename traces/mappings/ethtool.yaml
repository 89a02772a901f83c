format: 1
name: ethtool
description: Linux ethtool --show-pse, as text or JSON, once or polled
recognise: 'PSE attributes for |Clause 33 PSE |"c33-pse-'

polled: true
uncertainty: 1s
records: []

tables:
  states:
    delivering power: delivering
    searching: searching
    disabled: disabled
    fault: fault
    otherfault: fault
    other fault: fault
    "*": null

# The "Available Power Limit" is a setting, which holds with no PD too; it is not an allocation.
rules:
  - match: "PSE attributes for {port}:"
  - regex: 'Clause 33 PSE Power Detection Status:\s*(?<state>delivering power|searching|disabled|(other ?)?fault)'
    part_of: status
    fields: { state: "{state|states}" }
  - { regex: 'Clause 33 PSE Power Class:\s*(?<class>[0-8])\s*$', part_of: status, fields: { class: "{class}" } }
  - { regex: 'Clause 33 PSE Actual Power:\s*(?<mw>[0-9]+)\s*$', part_of: status, fields: { power: "{mw}mW" } }

  - json: c33-pse-power-detection-status
    port: "{ifname}"
    event: status
    fields:
      state: "{c33-pse-power-detection-status|states}"
      class: "{c33-pse-power-class}"
      power: "{c33-pse-actual-power}mW"
