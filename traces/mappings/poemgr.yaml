format: 1
name: poemgr
description: OpenWrt's poemgr show
recognise: '"poe_class":\s*-?[0-9]+,\s*($|"power")|^[^"]*"profile":\s*"usw-'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown

tables:
  active: { "true": state=delivering, "false": state=searching }
  enabled: { "true": null, "false": state=disabled cause= }
  classes: { -1: null, 0: 0, 1: 1, 2: 2, 3: 3, 4: 4 }
  # All but the first two are results of detection and classification. An open circuit is an empty port.
  faults:
    power-budget-exceeded: state=denied cause=budget
    over-temperature: state=fault cause=thermal
    short-circuit: state=fault cause=short
    resistance-too-low: cause=signature
    resistance-too-high: cause=signature
    capacity-too-high: cause=signature
    over-current: state=denied cause=class
    open-circuit: null

rules:
  - { path: output, json: power_budget, port: supply, event: status, fields: { budget: "{power_budget}W" } }
  - path: &ports "output.ports.{port}"
    json: name
    port: "{name}"
    event: status
    with: &with ["{active|active}", "{faults|faults}", "{enabled|enabled}"]
    fields: &fields { class: "{poe_class|classes}", power: "{power}W", limit: "{power_limit}W", power_step: 1W }
  - { path: *ports, json: active, event: status, with: *with, fields: *fields }
