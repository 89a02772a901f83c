# Dual-signature PDs: each pairset is detected, classified and powered by itself. `$` is the pairset, a or b.
format: 1
inputs:
  pd_signature: { about: what the connection check finds, values: [single, dual], declared: pd.signature }
  with_pairset_$: { each: [a, b], about: pairset $ is modelled }
  pd_class_$: { each: [a, b], about: Class requested on pairset $, values: 1..5, declared: pd.class_$, forget: "pse_$.IDLE" }
  pse_avail_$: { each: [a, b], about: the highest Class that pairset $ has power for, values: [5, 4, 3, 2, 1], forget: TRUE }
  staggered: { about: pairset b waits until pairset a is powered or has failed }
  with_pairset_faults: { about: "a pairset can fail detection, be overloaded or shorted, lose its MPS or be turned off" }

parameters:
  DUAL_SIGNATURE_A: { about: "signature in events 1 and 2, by Class", side: pd, table: { 1: 1, 2: 2, 3: 3, 4: 4, 5: 4 }, clause: dual-signature PD classification, confidence: unconfirmed }
  DUAL_SIGNATURE_B: { about: "signature from event 3 on, by Class", side: pd, table: { 1: 0, 2: 0, 3: 0, 4: 0, 5: 3 }, clause: dual-signature PD classification, confidence: unconfirmed }
  P_CLASS_2P: { about: "power allocated to a pairset, by Class", side: pse, table: { 1: 4W, 2: 6.7W, 3: 14W, 4: 30W, 5: 45W }, clause: Table 145-11, confidence: unconfirmed }
  P_CLASS_PD_2P: { about: "highest average power on a pairset, by Class", side: pd, table: { 1: 3.84W, 2: 6.49W, 3: 13W, 4: 25.5W, 5: 35.6W }, clause: dual-signature PD power, confidence: unconfirmed }

assume:
  dual-needs-type-3: "pd_signature = single + pd_type >= 3"

definitions:
  sism: { about: the per-pairset diagrams run, side: pse, is: "!with_port + pse.SISM_START" }
  sism_finished: { side: pse, is: "(!with_pairset_a + pse_a.FINISHED) * (!with_pairset_b + pse_b.FINISHED)" }
  turn_a: { side: pse, is: UCT }
  turn_b: { side: pse, is: "!staggered + on_a + pse_a.FINISHED" }
  avail_$: { each: [a, b], about: Class 5 on a pairset needs a Type 4 PSE, side: pse, is: "if(pse_type = 4, pse_avail_$, min(pse_avail_$, 4))" }
  dual_agrees_$: { each: [a, b], is: "!on_$ + allocated_$ = assigned_$" }
  dual_within_inrush_$: { each: [a, b], is: "!pse_$.POWER_UP + max_power_$ <= 3" }
  dual_covered_$:
    each: [a, b]
    is: >-
      !(on_$ * max_power_$ > 0) + (allocated_$ <= avail_$
      * pse_power(P_CLASS_PD_2P(max_power_$), V_PORT(pse_type).min, R_CH(pse_type), 2) <= sum(P_CLASS_2P(allocated_$), P_CLASS_ROUNDING))

diagrams:
  pse_$:
    each: [a, b]
    title: Dual-signature PSE, pairset $
    about: After the first and second events the PSE may stop wherever that gives the PD the Class it would get anyway.
    abstracts: >-
      Signatures are read exactly. The monitors are states of this diagram. No 4PID or probing. A pairset starts again
      only when both have finished, except in a replay, which follows each pairset by itself.
    side: pse
    clause: Figures 145-15 and 145-16
    confidence: reconstructed
    active: with_pairset_$
    timers:
      tpause_$_timer: T_PAUSE
      treset_$_timer: T_RESET
      tdet_$_timer: T_DET
      tpon_$_timer: T_PON.max
      tlce_$_timer: T_LCE
      tcev_$_timer: T_CEV
      tme1_$_timer: T_ME1
      tme2_$_timer: T_ME2
      tinrush_$_timer: T_INRUSH
      tmpdo_$_timer: T_MPDO
      tcut_$_timer: T_CUT
      tlim_$_timer: T_LIM
      ted_$_timer: T_ED
    variables:
      v_port_$: { about: voltage on pairset $, type: voltage }
      allocated_$: { about: Class assigned on pairset $, values: 0..5 }
      powered_$: { about: pairset $ has power applied }
      on_$: { about: pairset $ is past inrush, hidden: true }
      first_sig_$: { about: signature of the first event, values: 0..4, hidden: true }
    global:
      - { when: "!sism", to: IDLE }
      - { id: reset, may: "with_management * !with_port", to: IDLE, unreached: "Only a replay takes it, for a reset of the whole PSE." }
    states:
      IDLE:
        do: ["v_port_$ <= 0V", "allocated_$ <= 0", "powered_$ <= FALSE", "on_$ <= FALSE"]
        exits: [{ when: "sism * turn_$", to: WAIT }]
      WAIT:
        do: [start tpause_$_timer]
        exits: [{ when: tpause_$_timer_done, to: START_DETECT }]
      START_DETECT:
        do: ["v_port_$ <= V_DETECT.max", start tdet_$_timer]
        exits:
          - { when: tdet_$_timer_done, to: DETECT_EVAL }
          - { when: "tdet_$_timer_done * with_pairset_faults", to: SIGNATURE_INVALID }
        allow: [overlap]
      SIGNATURE_INVALID:
        do: ["v_port_$ <= 0V"]
        exits: [{ when: UCT, to: FINISHED }]
      DETECT_EVAL:
        do: [start tpon_$_timer, start tpause_$_timer]
        exits:
          - { when: tpause_$_timer_done, to: CLASS_EV1_LCE }
          - { may: with_pairset_faults, to: OFF }
      CLASS_EV1_LCE:
        do: ["v_port_$ <= V_CLASS.min", start tlce_$_timer]
        exits:
          - { when: "tlce_$_timer_done * (pd_sig_$ < 4 + avail_$ >= 4)", to: MARK_EV1 }
          - { when: "tlce_$_timer_done * (pd_sig_$ < 4 + avail_$ < 4)", to: MARK_EV_LAST, do: ["allocated_$ <= min(pd_sig_$, 3)"] }
        allow: [overlap]
      MARK_EV1:
        do: ["first_sig_$ <= pd_sig_$", "v_port_$ <= V_MARK.min", start tme1_$_timer]
        exits: [{ when: tme1_$_timer_done, to: CLASS_EV2 }]
      CLASS_EV2:
        do: ["v_port_$ <= V_CLASS.min", start tcev_$_timer]
        exits:
          - { when: tcev_$_timer_done, to: MARK_EV2 }
          - { when: "tcev_$_timer_done * (first_sig_$ < 4 + avail_$ = 4)", to: MARK_EV_LAST, do: ["allocated_$ <= first_sig_$"] }
        allow: [overlap]
      MARK_EV2:
        do: ["v_port_$ <= V_MARK.min", start tme1_$_timer]
        exits: [{ when: tme1_$_timer_done, to: CLASS_EV3 }]
      CLASS_EV3:
        do: ["v_port_$ <= V_CLASS.min", start tcev_$_timer]
        exits:
          - { when: "tcev_$_timer_done * first_sig_$ = 4 * pd_sig_$ = 3 * avail_$ = 5", to: MARK_EV3 }
          - when: "tcev_$_timer_done * !(first_sig_$ = 4 * pd_sig_$ = 3 * avail_$ = 5)"
            to: MARK_EV_LAST
            do: ["allocated_$ <= first_sig_$"]
      MARK_EV3:
        do: ["v_port_$ <= V_MARK.min", start tme1_$_timer]
        exits: [{ when: tme1_$_timer_done, to: CLASS_EV4 }]
      CLASS_EV4:
        do: ["v_port_$ <= V_CLASS.min", start tcev_$_timer]
        exits: [{ when: tcev_$_timer_done, to: MARK_EV_LAST, do: ["allocated_$ <= 5"] }]
      MARK_EV_LAST:
        do: ["v_port_$ <= V_MARK.min", start tme2_$_timer]
        exits:
          - { when: tme2_$_timer_done, to: CLASS_EVAL }
          - { may: with_pairset_faults, to: POWER_DENIED }
      CLASS_EVAL:
        exits:
          - { when: tpon_$_timer_done, to: OFF }
          - { when: "!tpon_$_timer_done * allocated_$ <= avail_$", to: POWER_UP }
          - { when: ELSE, to: POWER_DENIED }
      POWER_DENIED:
        exits: [{ when: UCT, to: OFF }]
      POWER_UP:
        do: ["powered_$ <= TRUE", start tinrush_$_timer]
        exits:
          - { when: "tinrush_$_timer_done * channel_$.UP * !tpon_$_timer_done", to: POWER_ON }
          - { when: tpon_$_timer_done, to: OFF }
          - { may: with_pairset_faults, to: ERROR_DELAY }
      POWER_ON:
        do: ["on_$ <= TRUE"]
        exits:
          - { may: with_pairset_faults, to: DETECT_MPS }
          - { may: with_pairset_faults, to: DETECT_OVERLOAD }
          - { may: with_pairset_faults, to: DETECT_SHORT }
          - { may: with_pairset_faults, to: ERROR_DELAY }
          - { may: with_pairset_faults, to: OFF }
      DETECT_MPS:
        do: [start tmpdo_$_timer]
        exits:
          - { when: tmpdo_$_timer_done, to: OFF }
          - { may: UCT, to: POWER_ON }
      DETECT_OVERLOAD:
        do: [start tcut_$_timer]
        exits: [{ when: tcut_$_timer_done, to: ERROR_DELAY }]
      DETECT_SHORT:
        do: [start tlim_$_timer]
        exits: [{ when: tlim_$_timer_done, to: ERROR_DELAY }]
      ERROR_DELAY:
        do: ["v_port_$ <= 0V", "powered_$ <= FALSE", "on_$ <= FALSE", start ted_$_timer]
        exits: [{ when: ted_$_timer_done, to: FINISHED }]
      OFF:
        do: ["v_port_$ <= 0V", "powered_$ <= FALSE", "on_$ <= FALSE", start treset_$_timer]
        exits: [{ when: treset_$_timer_done, to: FINISHED }]
      FINISHED:
        exits: [{ id: alone, may: "!with_port", to: IDLE }]

  channel_$:
    each: [a, b]
    title: Channel, pairset $
    clause: link section
    confidence: reconstructed
    active: with_pairset_$
    global:
      - { when: "!powered_$", to: DOWN }
    states:
      DOWN:
        exits:
          - { id: early, may: powered_$, to: UP }
          - { id: last, when: "pse_$.POWER_UP * tinrush_$_timer_done", to: UP }
      UP:
        do: ["v_port_$ <= V_PORT(pse_type).min"]

  pd_$:
    each: [a, b]
    title: Dual-signature PD, Mode $
    abstracts: INRUSH is part of POWER_DELAY. No brown-out. It is checked against Type 3 and Type 4 4-pair PSEs only.
    side: pd
    clause: dual-signature PD state diagram
    confidence: reconstructed
    active: with_pairset_$
    timers: { tpowerdly_$_timer: T_DELAY }
    variables:
      pd_sig_$: { about: class signature on Mode $, values: 0..4 }
      events_$: { about: class events counted on Mode $, values: 0..4 }
      assigned_$: { about: the Class that Mode $ takes to be assigned, values: 0..5 }
      max_power_$: { about: the Class whose power Mode $ may draw, values: 0..5 }
    global:
      - { when: "v_port_$ < V_RESET_TH.min", to: IDLE }
    states:
      IDLE:
        do: ["pd_sig_$ <= 0", "events_$ <= 0", "assigned_$ <= 0", "max_power_$ <= 0"]
        exits: [{ when: "v_port_$ >= V_MARK_TH.max", to: DO_CLASS_EVENT }]
      DO_CLASS_EVENT:
        do: ["pd_sig_$ <= if(events_$ < 2, DUAL_SIGNATURE_A(pd_class_$), DUAL_SIGNATURE_B(pd_class_$))"]
        exits:
          - { when: "v_port_$ <= V_MARK_TH.min", to: DO_MARK_EVENT }
          - { when: "v_port_$ >= V_ON_PD.max", to: POWER_DELAY }
      DO_MARK_EVENT:
        do: ["pd_sig_$ <= 0", "events_$ <= min(sum(events_$, 1), 4)"]
        exits: [{ when: "v_port_$ >= V_MARK_TH.max", to: DO_CLASS_EVENT }]
      POWER_DELAY:
        do:
          - pd_sig_$ <= 0
          - assigned_$ <= min(pd_class_$, if(events_$ <= 1, 3, if(events_$ <= 3, 4, 5)))
          - max_power_$ <= min(pd_class_$, 3)
          - start tpowerdly_$_timer
        exits: [{ when: tpowerdly_$_timer_done, to: POWERED }]
      POWERED:
        do: ["max_power_$ <= assigned_$"]
