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

rules:
  - { json: budget, port: supply, event: status, fields: { budget: "{budget}W", power: "{consumption}W" } }
  - path: "ports.{port}"
    json: status
    event: status
    with: "{status|states}"
    fields: { power: "{consumption}W", voltage: "{voltage}V" }
