# What every PSE and every PD has, whatever its Type. Only `v_port`, `i_class` and power cross the cable.
format: 1
inputs:
  with_port: { about: the Physical Layer is modelled, default: TRUE }
  pd_detection:
    about: the PD's detection signature, with both grey zones
    values: [nominal, too_low, grey_low, grey_high, too_high]
    forget: TRUE
  class_current:
    about: where in its range the PD's class current lies, or above it in a grey zone
    values: [low, high, grey]

variables:
  v_port: { about: voltage at the PSE's port, type: voltage }
  signature: { about: result of the latest detection, side: pse, values: [none, valid, invalid, open] }
  pd_class_sig: { about: latest class signature read; 5 is none that is valid, side: pse, values: 0..5 }
  class_read: { about: the present class event has been read, side: pse, hidden: true }
  temp_var: { about: the signature that the next must repeat, side: pse, values: 0..5, hidden: true }
  pse_allocated_pwr: { about: the Class that the PSE has assigned, side: pse, values: 0..8 }
  pi_powered: { about: the PSE applies power, side: pse }
  pse_on: { about: the PSE has finished inrush and supplies the PD, side: pse, hidden: true }
  detecting: { about: a detection is under way, side: pse, hidden: true }
  reset_due: { about: the PD may have counted events and must be reset, side: pse, hidden: true }
  ted_due: { about: the latest power-up ended in a fault, side: pse, hidden: true }
  pd_sig: { about: the class signature that the PD presents, side: pd, values: 0..4 }
  pd_max_power: { about: the Class whose power the PD may draw; 0 while it is off, side: pd, values: 0..8 }
  pse_assigned_class: { about: the Class that the PD takes to be assigned, side: pd, values: 0..8 }

definitions:
  v_pd: { about: voltage at the PD, is: "if(connection.PLUGGED, v_port, 0V)" }
  below_reset: { side: pd, is: "v_pd < V_RESET_TH.min" }
  above_reset: { side: pd, is: "v_pd >= V_RESET_TH.max" }
  below_mark: { side: pd, is: "v_pd <= V_MARK_TH.min" }
  above_mark: { side: pd, is: "v_pd >= V_MARK_TH.max" }
  power_received: { side: pd, is: "v_pd >= V_ON_PD.max" }
  below_off: { side: pd, is: "v_pd < V_OFF_PD.min" }
  pd_gone: { about: another PD can take its place, is: "pse_idle + connection.UNPLUGGED" }
  pd_on: { about: the PD has turned on, side: pd, is: "pd_max_power > 0" }
  power_applied: { side: pse, is: channel.UP }
  r_signature:
    about: the resistance that detection finds
    is: >-
      if(pd_detection = too_low, diff(R_REJECT.min, 1ohm), if(pd_detection = grey_low, diff(R_ACCEPT.min, 1ohm),
      if(pd_detection = grey_high, sum(R_ACCEPT.max, 1ohm), if(pd_detection = too_high, sum(R_REJECT.max, 1ohm),
      R_SIGNATURE.max))))
  strict_detection:
    about: what a PSE finds that accepts only what it must
    side: pse
    is: "if(!connection.PLUGGED, open, if(r_signature >= R_ACCEPT.min * r_signature <= R_ACCEPT.max, valid, invalid))"
  lenient_detection:
    about: what a PSE finds that rejects only what it must
    side: pse
    is: "if(!connection.PLUGGED, open, if(r_signature >= R_REJECT.min * r_signature <= R_REJECT.max, valid, invalid))"
  i_class:
    about: the class current
    is: >-
      if(class_current = low, I_CLASS_PD(pd_sig).min,
      if(class_current = high, I_CLASS_PD(pd_sig).max, sum(I_CLASS_PD(pd_sig).max, I_GREY)))
  pse_rested: { side: pse, is: "tpause_timer_done * (!reset_due + treset_timer_done) * !cut_for_good" }
  ted_over: { side: pse, is: "!ted_due + ted_timer_done" }

diagrams:
  channel:
    title: Channel
    about: Once the PSE applies power, the PD passes its turn-on voltage at any instant of the inrush period.
    abstracts: Edges take no time, and each level stands at one corner of its range.
    clause: link section
    confidence: reconstructed
    active: with_port
    global:
      - { when: "!pi_powered", to: DOWN }
    states:
      DOWN:
        exits:
          - { id: early, may: "pi_powered * !inrush_fails", to: UP }
          - { id: last, when: "tinrush_timer_done * !inrush_fails", to: UP }
      UP:
        do: ["v_port <= V_PORT(pse_type).min"]

  class_reading:
    title: PSE class reading
    about: The function do_classification. In a grey zone either neighbouring signature is read.
    abstracts: A short event is read at its end, the worst case against an Autoclass drop.
    side: pse
    clause: Figures 33-9 and 145-13
    confidence: reconstructed
    active: with_port
    states:
      DO_CLASSIFICATION:
        exits:
          - when: "class_reading_due * !class_read"
            to: DO_CLASSIFICATION
            do: ["pd_class_sig <= any(lowest_reading(i_class), highest_reading(i_class))", "class_read <= TRUE"]
