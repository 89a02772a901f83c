format: 1
time: zephyr
uncertainty: 1ms
pse: { type: 3 }
records: [detect_done, class_event, mark_event, power_up, power_on, power_off]
tables:
  detection: { 0x04: valid, 0x06: open, "*": invalid }
  reasons: { disconnect: mps, overcurrent: fault, command: admin }
rules:
  - match: "ch{port} detect code={code}"
    event: detect_done
    fields: { result: "{code|detection}" }
  - match: "ch{port} class pulse, signature {n}"
    event: class_event
    fields: { signature: "{n}" }
  - { match: "ch{port} mark", event: mark_event }
  - { match: "ch{port} inrush", event: power_up }
  - { match: "ch{port} on, class {n}", event: power_on, fields: { class: "{n}" } }
  - { match: "ch{port} load {mw} mW", event: draw, fields: { power: "{mw}mW" } }
  - { match: "ch{port} no load", event: mps_absent }
  - { match: "ch{port} off ({why})", event: power_off, fields: { reason: "{why|reasons}" } }
