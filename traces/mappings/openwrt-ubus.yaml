format: 1
name: openwrt-ubus
description: OpenWrt's ubus call poe info, from realtek-poe
recognise: '^[^"]*"budget":\s*[0-9.]+,\s*$|"consumption":\s*[0-9.]+,\s*"ports"|"mode":\s*"(pre-)?PoE\+?"'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  states:
    Disabled: state=disabled
    Searching: state=searching
    Delivering power: state=delivering
    Requesting power: state=denied
    Test: cause=test
    Fault: state=fault
    Other fault: state=fault
  # No Class is shown. These modes power two pairs, on which the controller gives no more than this.
  modes: { PoE: limit=32W, PoE+: limit=32W, pre-PoE+: limit=32W, Legacy: limit=32W, "*": null }

rules:
  - { json: budget, port: supply, event: status, fields: { budget: "{budget}W", power: "{consumption}W" } }
  - path: &ports "ports.{port}"
    json: consumption
    event: status
    with: ["{status|states}", "{mode|modes}"]
    fields: { power: "{consumption}W", voltage: "{voltage}V" }
  - { path: *ports, json: status, event: status, with: "{status|states}" }
