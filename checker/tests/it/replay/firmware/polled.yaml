format: 1
time: { tick: 1ms, bits: 16 }
polled_every: 100ms
uncertainty: 5ms
tolerance: { power: 10mW }
reboot: ["PSE-FW v"]
tables:
  detection: { 4: valid, 6: open }
rules:
  - { match: "OFF_EVENT={r}", port_bits: "{r|hex}", event: power_off }
  - { match: "PG_EVENT={r} assigned={class}", port_bits: "{r|hex|bits 7:4}", event: power_on, fields: { class: "{class}" } }
  - { match: "PE_EVENT={r}", port_bits: "{r|hex|mask 0x0f}", event: power_up }
  - { match: "ICUT_EVENT={r}", port_bits: "{r|hex}", event: fault, fields: { kind: overload } }
  - { match: "ch{port} CLASS={r}", event: class_result, fields: { class: "{r|bits 7:4}" } }
  - { match: "ch{port} STATUS={r}", event: detect_done, fields: { result: "{r|bits 3:0|detection}" } }
  - { match: "ch{port} VOLT={v} CURR={i}", event: draw, fields: { power: "{v} * 3.662mV * {i} * 70.19uA" } }
  - { match: "lines lost", gap: true }
