format: 1
inputs:
  autoclass_enable: { about: the PSE supports Autoclass, declared: pse.autoclass }
  option_2ev: { about: a PSE with Class 4 power stops after two events, forget: TRUE }
  option_class_probe: { about: the PSE may probe the PD's request and then classify again }
  with_second_detection: { about: a 4-pair PSE may detect its second pairset in a step of its own }

assume:
  autoclass-needs-type-3: "!autoclass_enable + pse_type >= 3"
  four-pairs-need-type-3: "pse_alternative != both + pse_type >= 3"
  type-4-has-four-pairs: "pse_alternative = both + pse_type < 4"
  class-5-needs-four-pairs: "pse_alternative = both + pse_avail_pwr <= 4"

definitions:
  first_event_over: { side: pse, is: "tlce_timer_done * class_read" }
  autoclass_reading_due:
    about: the Autoclass signature is read within the long event, at its end at the latest
    side: pse
    is: "autoclass_enable * class_read * pd_class_sig > 0 * pd_class_sig < 5"
  wants_second_event: { side: pse, is: "pd_class_sig = 4 * pse_avail_pwr >= 4" }
  class_after_one_event: { side: pse, is: "if(pd_class_sig = 0, 3, min(pd_class_sig, 3))" }
  wants_fourth_event:
    side: pse
    is: "pd_class_sig = 0 * pse_avail_pwr >= 5 + pd_class_sig in {1, 2, 3} * pse_avail_pwr >= 6"
  wants_fifth_event: { side: pse, is: "pd_class_sig = 2 * pse_avail_pwr >= 7 + pd_class_sig = 3 * pse_avail_pwr = 8" }
  may_reset: { side: pse, is: "option_class_probe * !probed" }
  c145_reading_due:
    side: pse
    is: >-
      pse.CLASS_EV1_LCE * tclass_lce_timer_done
      + (pse.CLASS_EV2 + pse.CLASS_EV3 + pse.CLASS_EV4 + pse.CLASS_EV5) * tcev_timer_done
  c145_idle: { side: pse, is: "pse.IDLE + pse.DISABLED + pse.BACKOFF + pse.ERROR_DELAY" }

diagrams:
  pse:
    title: Type 3 and Type 4 PSE
    about: Timers that Clause 33 also has are declared in pse_c33.
    abstracts: >-
      One connection check sequence (check, then detect). Both pairsets of a single-signature PD fail together, so there
      are no semi-powered states. POWER_UPDATE is in pse_dll. Waits that only T_PON bounds are explicit.
    side: pse
    clause: Figure 145-13
    confidence: reconstructed
    active: with_port * pse_type >= 3
    timers:
      tcc2det_timer: T_CC2DET
      tdet2det_timer: T_DET2DET
      tlce_timer: T_LCE
      tclass_lce_timer: T_CLASS_LCE
      tclassacs_timer: T_CLASS_ACS
      tcev_timer: T_CEV
    variables:
      sig_type: { about: result of the connection check, values: [single, dual] }
      pd_autoclass: { about: the PD has asked for Autoclass }
      det_temp: { about: this is the second pairset's detection, hidden: true }
      probed: { about: the PSE has already reset the PD once, hidden: true }
      probe_events: { about: class events given in the probe, values: 0..3, hidden: true }
    global:
      - { when: "!pse_enable", to: DISABLED }
      - { when: pse_reset, to: IDLE }
    states:
      IDLE:
        do:
          - v_port <= 0V
          - pi_powered <= FALSE
          - pse_on <= FALSE
          - detecting <= FALSE
          - signature <= none
          - pd_class_sig <= 0
          - pse_allocated_pwr <= 0
          - pd_autoclass <= FALSE
          - det_temp <= FALSE
          - probed <= FALSE
          - start treset_timer
          - start tpause_timer
        exits:
          - { when: "pse_rested * pse_alternative = both", to: START_CXN_CHK }
          - { when: "pse_rested * pse_alternative != both", to: START_DETECT }
      DISABLED:
        do: ["v_port <= 0V", "pi_powered <= FALSE", "pse_on <= FALSE", "detecting <= FALSE"]
        exits: [{ when: pse_enable, to: IDLE }]
      START_CXN_CHK:
        do: ["sig_type <= if(pd_signature = dual * connection.PLUGGED, dual, single)"]
        exits: [{ when: UCT, to: CXN_CHK_EVAL }]
      CXN_CHK_EVAL:
        do: [start tcc2det_timer]
        exits:
          - { when: "tcc2det_timer_done * sig_type = single", to: START_DETECT }
          - { when: "tcc2det_timer_done * sig_type = dual", to: SISM_START }
      SISM_START:
        about: The two per-pairset diagrams run.
        do: ["reset_due <= TRUE"]
        exits: [{ when: sism_finished, to: IDLE }]
      START_DETECT:
        do: ["v_port <= V_DETECT.max", "detecting <= TRUE", "signature <= none", "reset_due <= FALSE", start tdet_timer]
        exits: [{ when: tdet_timer_done, to: DETECT_EVAL }]
      DETECT_EVAL:
        do: ["signature <= any(strict_detection, lenient_detection)", "detecting <= FALSE", start tpon_timer]
        exits:
          - { when: "signature = valid", to: CLASSIFICATION }
          - { when: "signature = valid * with_second_detection * pse_alternative = both * !det_temp", to: DETECT_WAIT }
          - { when: "signature = invalid * pse_alternative = b", to: BACKOFF }
          - { when: ELSE, to: IDLE }
        allow: [overlap]
      DETECT_WAIT:
        do: ["det_temp <= TRUE", start tdet2det_timer]
        exits: [{ when: tdet2det_timer_done, to: START_DETECT }]
      BACKOFF:
        do: ["v_port <= 0V", start tdbo_timer]
        exits: [{ when: tdbo_timer_done, to: IDLE }]
      CLASSIFICATION:
        do: ["probe_events <= 0", start tpause_timer]
        exits:
          - { when: tpause_timer_done, to: CLASS_EV1_LCE }
          - { may: option_class_probe, to: CLASS_PROBE }
          - { may: with_management, to: POWER_DENIED }
      CLASS_PROBE:
        about: Up to three short events tell the PSE what the PD wants.
        do: ["v_port <= V_CLASS.min", "reset_due <= TRUE", "probe_events <= sum(probe_events, 1)", start tcev_timer]
        exits:
          - { when: tcev_timer_done, to: MARK_PROBE }
          - { when: tcev_timer_done, to: CLASS_RESET }
        allow: [overlap]
      MARK_PROBE:
        do: ["v_port <= V_MARK.min", start tme1_timer]
        exits:
          - { when: "tme1_timer_done * probe_events < 3", to: CLASS_PROBE }
          - { when: tme1_timer_done, to: CLASS_RESET }
        allow: [overlap]
      CLASS_RESET:
        do: ["v_port <= 0V", "probed <= TRUE", "pse_allocated_pwr <= 0", start treset_timer]
        exits: [{ when: treset_timer_done, to: CLASS_EV1_LCE }]
      CLASS_EV1_LCE:
        do:
          - v_port <= V_CLASS.min
          - class_read <= FALSE
          - reset_due <= TRUE
          - pd_autoclass <= FALSE
          - start tlce_timer
          - start tclass_lce_timer
          - start tclassacs_timer
        exits:
          - { when: "autoclass_reading_due * (tclassacs_timer_done + tlce_timer_done)", to: CLASS_EV1_AUTO }
          - { when: "class_read * pd_class_sig = 5", to: IDLE }
          - { when: "first_event_over * !autoclass_reading_due * wants_second_event", to: MARK_EV1 }
          - when: "first_event_over * !autoclass_reading_due * !wants_second_event * pd_class_sig < 5"
            to: MARK_EV_LAST
            do: ["pse_allocated_pwr <= class_after_one_event"]
          - { may: "may_reset * class_read", to: CLASS_RESET }
      CLASS_EV1_AUTO:
        do: ["pd_autoclass <= any(lowest_reading(i_class) = 0, highest_reading(i_class) = 0)"]
        exits:
          - { when: "tlce_timer_done * wants_second_event", to: MARK_EV1 }
          - { when: "tlce_timer_done * !wants_second_event", to: MARK_EV_LAST, do: ["pse_allocated_pwr <= class_after_one_event"] }
          - { may: may_reset, to: CLASS_RESET }
      MARK_EV1:
        do: ["v_port <= V_MARK.min", start tme1_timer]
        exits:
          - { when: tme1_timer_done, to: CLASS_EV2 }
          - { may: may_reset, to: CLASS_RESET }
      CLASS_EV2:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", start tcev_timer]
        exits:
          - { when: "class_read * pd_class_sig != 4", to: IDLE }
          - { when: "class_read * pd_class_sig = 4 * option_2ev * pse_avail_pwr = 4", to: MARK_EV_LAST, do: ["pse_allocated_pwr <= 4"] }
          - { when: "class_read * pd_class_sig = 4 * !(option_2ev * pse_avail_pwr = 4)", to: MARK_EV2 }
          - { may: may_reset, to: CLASS_RESET }
      MARK_EV2:
        do: ["v_port <= V_MARK.min", start tme1_timer]
        exits:
          - { when: tme1_timer_done, to: CLASS_EV3 }
          - { may: may_reset, to: CLASS_RESET }
      CLASS_EV3:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", start tcev_timer]
        exits:
          - { when: "class_read * pd_class_sig = 5", to: IDLE }
          - { when: "class_read * wants_fourth_event", to: MARK_EV3 }
          - { when: "class_read * !wants_fourth_event * pd_class_sig < 5", to: MARK_EV_LAST, do: ["pse_allocated_pwr <= 4"] }
          - { may: may_reset, to: CLASS_RESET }
      MARK_EV3:
        do: ["v_port <= V_MARK.min", "temp_var <= pd_class_sig", start tme1_timer]
        exits:
          - { when: tme1_timer_done, to: CLASS_EV4 }
          - { may: may_reset, to: CLASS_RESET }
      CLASS_EV4:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", start tcev_timer]
        exits:
          - { when: "class_read * pd_class_sig != temp_var", to: IDLE }
          - { when: "class_read * pd_class_sig = temp_var * wants_fifth_event", to: MARK_EV4 }
          - when: "class_read * pd_class_sig = temp_var * !wants_fifth_event"
            to: MARK_EV_LAST
            do: ["pse_allocated_pwr <= if(pd_class_sig = 0, 5, 6)"]
      MARK_EV4:
        do: ["v_port <= V_MARK.min", start tme1_timer]
        exits: [{ when: tme1_timer_done, to: CLASS_EV5 }]
      CLASS_EV5:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", start tcev_timer]
        exits:
          - { when: "class_read * pd_class_sig != temp_var", to: IDLE }
          - { when: "class_read * pd_class_sig = temp_var", to: MARK_EV_LAST, do: ["pse_allocated_pwr <= if(pd_class_sig = 2, 7, 8)"] }
      MARK_EV_LAST:
        do: ["v_port <= V_MARK.min", start tme2_timer]
        exits:
          - { when: tme2_timer_done, to: CLASS_EVAL }
          - { may: may_reset, to: CLASS_RESET }
          - { may: with_management, to: POWER_DENIED }
      CLASS_EVAL:
        exits:
          - { when: tpon_timer_done, to: IDLE }
          - { when: "!tpon_timer_done * ted_over * pse_allocated_pwr <= pse_avail_pwr * supply_has_room", to: POWER_UP }
          - { when: ELSE, to: POWER_DENIED }
      POWER_DENIED:
        exits: [{ when: UCT, to: IDLE }]
      POWER_UP:
        do: ["pi_powered <= TRUE", "ted_due <= FALSE", stop ted_timer]
        exits:
          - { when: "tinrush_timer_done * power_applied * !tpon_timer_done * !pse_error", to: POWER_ON }
          - { when: "tinrush_timer_done * inrush_fails + pse_error", to: ERROR_DELAY }
          - { when: "tpon_timer_done * !(tinrush_timer_done * inrush_fails) * !pse_error", to: IDLE }
      POWER_ON:
        do: ["pse_on <= TRUE"]
        exits:
          - { when: pse_error, to: ERROR_DELAY }
          - { when: "mps_timeout * !pse_error", to: IDLE }
          - { may: "with_management * !pse_error", to: POWER_DENIED }
      ERROR_DELAY:
        do: ["v_port <= 0V", "pi_powered <= FALSE", "pse_on <= FALSE", "ted_due <= TRUE", start ted_timer]
        exits:
          - { id: waited, when: ted_timer_done, to: IDLE }
          - { id: option_detect_ted, may: UCT, to: IDLE }
