format: 1
inputs:
  pd_autoclass_enable: { about: the PD asks for Autoclass, declared: pd.autoclass, forget: pd_gone }

parameters:
  SIGNATURE_A: { about: "signature in events 1 and 2, by Class", side: pd, table: { 1: 1, 2: 2, 3: 3, 4: 4, 5: 4, 6: 4, 7: 4, 8: 4 }, clause: PD classification, confidence: sourced, source: evampire }
  SIGNATURE_B: { about: "signature from event 3 on, by Class", side: pd, table: { 1: 1, 2: 2, 3: 3, 4: 4, 5: 0, 6: 1, 7: 2, 8: 3 }, clause: PD classification, confidence: sourced, source: evampire }

assume:
  pd-autoclass-needs-type-3: "!pd_autoclass_enable + pd_type >= 3 * pd_signature = single"

diagrams:
  pd:
    title: Single-signature Type 3 and Type 4 PD
    about: >-
      The rise to full voltage passes through the class range, so the PD enters one more class state on its way to
      INRUSH. That is why events count in the mark states.
    abstracts: No OFFLINE state; a PD that wants no power gives up its MPS. POWER_UPDATE is in pd_dll.
    side: pd
    clause: Figure 145-25
    confidence: reconstructed
    active: with_port * pd_type >= 3 * pd_signature = single
    timers: { tacs_pd_timer: T_ACS, tinrushpdmax_timer: T_INRUSH_PD.max }
    variables:
      pse_power_level: { about: the highest Class that the events so far grant, values: [3, 4, 6, 8] }
      pd_acs_req: { about: the PD has shown the Autoclass signature }
    global:
      - { when: below_reset, to: IDLE }
    states:
      IDLE:
        do: ["pd_sig <= 0", "pd_max_power <= 0", "pse_assigned_class <= 0", "pse_power_level <= 3", "pd_acs_req <= FALSE"]
        exits: [{ when: above_reset, to: DO_DETECTION }]
      DO_DETECTION:
        exits: [{ when: above_mark, to: DO_CLASS_EVENT1 }]
      DO_CLASS_EVENT1:
        do: ["pd_sig <= SIGNATURE_A(pd_class)", start tacs_pd_timer]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT1 }
          - { when: "pd_autoclass_enable * tacs_pd_timer_done * !below_mark * !power_received", to: DO_CLASS_EVENT_AUTO }
          - { when: power_received, to: INRUSH }
      DO_CLASS_EVENT_AUTO:
        do: ["pd_sig <= 0", "pd_acs_req <= TRUE"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT1 }
          - { when: power_received, to: INRUSH, unreached: "Only a long event gets here, and a mark always follows it." }
      DO_MARK_EVENT1:
        do: ["pd_sig <= 0", "pse_power_level <= 3"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT2 }]
      DO_CLASS_EVENT2:
        do: ["pd_sig <= SIGNATURE_A(pd_class)"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT2 }
          - { when: power_received, to: INRUSH }
      DO_MARK_EVENT2:
        do: ["pd_sig <= 0", "pse_power_level <= 4"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT3 }]
      DO_CLASS_EVENT3:
        do: ["pd_sig <= SIGNATURE_B(pd_class)"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT3 }
          - { when: power_received, to: INRUSH }
      DO_MARK_EVENT3:
        do: ["pd_sig <= 0", "pse_power_level <= 4"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT4 }]
      DO_CLASS_EVENT4:
        do: ["pd_sig <= SIGNATURE_B(pd_class)"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT4 }
          - { when: power_received, to: INRUSH }
      DO_MARK_EVENT4:
        do: ["pd_sig <= 0", "pse_power_level <= 6"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT5 }]
      DO_CLASS_EVENT5:
        do: ["pd_sig <= SIGNATURE_B(pd_class)"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT5 }
          - { when: power_received, to: INRUSH }
      DO_MARK_EVENT5:
        do: ["pd_sig <= 0", "pse_power_level <= 8"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT6 }]
      DO_CLASS_EVENT6:
        do: ["pd_sig <= SIGNATURE_B(pd_class)"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT5, unreached: No PSE gives a sixth event. }
          - { when: power_received, to: INRUSH }
      INRUSH:
        do:
          - pd_sig <= 0
          - pse_assigned_class <= min(pse_power_level, pd_class)
          - pd_max_power <= min(pd_class, 3)
          - start tinrushpdmax_timer
          - start tpowerdly_timer
        exits:
          - { when: "tinrushpdmax_timer_done * !below_off", to: POWER_DELAY }
          - { when: below_off, to: NOPOWER }
      POWER_DELAY:
        exits:
          - { when: "tpowerdly_timer_done * !below_off", to: POWERED }
          - { when: below_off, to: NOPOWER }
      POWERED:
        do: ["pd_max_power <= pse_assigned_class"]
        exits: [{ when: below_off, to: NOPOWER }]
      NOPOWER:
        do: ["pd_max_power <= 0"]
        exits: [{ when: power_received, to: INRUSH }]

  pd_class_timing:
    title: PD class timing
    about: The function do_class_timing. A long first event allows the short MPS.
    side: pd
    clause: Figure 145-25
    confidence: reconstructed
    active: with_port * with_mps * pd_type >= 3 * pd_signature = single
    timers: { tlce_pd_timer: T_LCE_PD }
    variables:
      long_class_event: { about: the first class event was long }
    global:
      - { when: pd.IDLE, to: IDLE_TIMING }
    states:
      IDLE_TIMING:
        do: ["long_class_event <= FALSE"]
        exits: [{ when: "pd.DO_CLASS_EVENT1 * !power_received", to: TIMING }]
      TIMING:
        do: [start tlce_pd_timer]
        exits: [{ when: "!pd.DO_CLASS_EVENT1 * !pd.DO_CLASS_EVENT_AUTO", to: TIMED }]
      TIMED:
        do: ["long_class_event <= tlce_pd_timer_done"]
