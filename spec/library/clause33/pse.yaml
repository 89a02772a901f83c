format: 1
inputs:
  class_num_events:
    about: class events that a Type 1 or Type 2 PSE gives; 0 is no classification
    values: [1, 0, 2]
    declared: pse.events
    forget: TRUE

assume:
  two-events-need-type-2: "class_num_events < 2 + pse_type = 2"
  type-2-classifies: "class_num_events > 0 + pse_type = 1"

definitions:
  c33_fits:
    about: there is power for the Class; Class 0 needs as much as Class 3
    side: pse
    is: "if(pse_allocated_pwr = 0, 3, pse_allocated_pwr) <= pse_avail_pwr * supply_has_room"
  c33_reading_due: { side: pse, is: "pse_c33.ONE_EVENT_CLASS * tpdc_timer_done + (pse_c33.CLASS_EV1 + pse_c33.CLASS_EV2) * tcle_timer_done" }
  c33_idle: { side: pse, is: "pse_c33.IDLE + pse_c33.DISABLED + pse_c33.BACKOFF + pse_c33.ERROR_DELAY" }

diagrams:
  pse_c33:
    title: Type 1 and Type 2 PSE
    about: ONE_EVENT_CLASS is the standard's 1-EVENT_CLASS. The Type 3 and Type 4 PSE uses the timers declared here too.
    abstracts: No test modes and no AC MPS. SET_PARAMETERS is part of POWER_ON. Waits that only T_PON bounds are explicit.
    side: pse
    logged_as: pse
    clause: Figure 33-9
    confidence: reconstructed
    active: with_port * pse_type <= 2
    timers:
      tpause_timer: T_PAUSE
      treset_timer: T_RESET
      tdet_timer: T_DET
      tdbo_timer: T_DBO
      tpon_timer: T_PON.max
      tpdc_timer: T_PDC
      tcle_timer: T_CEV
      tme1_timer: T_ME1
      tme2_timer: T_ME2
      ted_timer: T_ED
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
          - start treset_timer
          - start tpause_timer
        exits: [{ when: pse_rested, to: START_DETECTION }]
      DISABLED:
        do: ["v_port <= 0V", "pi_powered <= FALSE", "pse_on <= FALSE", "detecting <= FALSE"]
        exits: [{ when: pse_enable, to: IDLE }]
      START_DETECTION:
        do: ["v_port <= V_DETECT.max", "detecting <= TRUE", "reset_due <= FALSE", start tdet_timer]
        exits: [{ when: tdet_timer_done, to: DETECT_EVAL }]
      DETECT_EVAL:
        do:
          - signature <= any(strict_detection, lenient_detection)
          - detecting <= FALSE
          - start tpon_timer
          - start tpause_timer
        exits:
          - { when: "signature != valid", to: SIGNATURE_INVALID }
          - { when: "signature = valid * tpause_timer_done * class_num_events = 0", to: CLASSIFICATION_EVAL }
          - { when: "signature = valid * tpause_timer_done * class_num_events = 1", to: ONE_EVENT_CLASS }
          - { when: "signature = valid * tpause_timer_done * class_num_events = 2", to: CLASS_EV1 }
          - { may: with_management, to: POWER_DENIED }
      SIGNATURE_INVALID:
        exits:
          - { when: "pse_alternative = b * signature = invalid", to: BACKOFF }
          - { when: ELSE, to: IDLE }
      BACKOFF:
        do: ["v_port <= 0V", start tdbo_timer]
        exits: [{ when: tdbo_timer_done, to: IDLE }]
      ONE_EVENT_CLASS:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", "reset_due <= TRUE", start tpdc_timer]
        exits:
          - { when: "class_read * pd_class_sig = 5", to: IDLE }
          - when: "class_read * pd_class_sig < 5"
            to: CLASS_PAUSE
            do: ["pse_allocated_pwr <= if(pd_class_sig = 4, 0, pd_class_sig)"]
      CLASS_PAUSE:
        about: One event grants Class 4 no more than Class 0 power. The PSE then rests at the reset or the mark voltage.
        do: ["v_port <= any(0V, V_MARK.min)", start tpause_timer]
        exits:
          - { when: tpause_timer_done, to: CLASSIFICATION_EVAL }
          - { may: with_management, to: POWER_DENIED }
      CLASS_EV1:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", "reset_due <= TRUE", start tcle_timer]
        exits:
          - { when: "class_read * pd_class_sig = 5", to: IDLE }
          - { when: "class_read * pd_class_sig < 5", to: MARK_EV1 }
      MARK_EV1:
        do: ["v_port <= V_MARK.min", "temp_var <= pd_class_sig", start tme1_timer]
        exits: [{ when: tme1_timer_done, to: CLASS_EV2 }]
      CLASS_EV2:
        do: ["v_port <= V_CLASS.min", "class_read <= FALSE", start tcle_timer]
        exits:
          - { when: "class_read * pd_class_sig != temp_var", to: IDLE }
          - { when: "class_read * pd_class_sig = temp_var", to: MARK_EV2 }
      MARK_EV2:
        do: ["v_port <= V_MARK.min", "pse_allocated_pwr <= pd_class_sig", start tme2_timer]
        exits:
          - { when: tme2_timer_done, to: CLASSIFICATION_EVAL }
          - { may: with_management, to: POWER_DENIED }
      CLASSIFICATION_EVAL:
        exits:
          - { when: tpon_timer_done, to: IDLE }
          - { when: "!tpon_timer_done * ted_over * c33_fits", to: POWER_UP }
          - { when: ELSE, to: POWER_DENIED }
      POWER_DENIED:
        exits: [{ when: UCT, to: IDLE }]
      POWER_UP:
        do: ["pi_powered <= TRUE", "reset_due <= TRUE", "ted_due <= FALSE", stop ted_timer]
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
