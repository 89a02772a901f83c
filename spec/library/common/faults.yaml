# What can go wrong, and the PSE's monitors for it.
format: 1
inputs:
  with_unplug: { about: the PD can be unplugged in any state }
  with_replug: { about: a PD can be plugged in again while the port is off }
  with_faults: { about: "overloads, shorts, failed inrush and other faults can occur" }
  with_trips: { about: the PSE can cut power at any time for a fault that is not logged }
  with_clearing: { about: an overload or a short can end by itself }
  with_brown_out: { about: the port voltage can sag below the PD's turn-off voltage }
  with_cutoff: { about: the PSE cuts a port that takes more than its allocation }
  with_history: { about: the properties remember whether power was lost }
  with_management: { about: "the PSE can be reset or disabled, and can withdraw power" }

definitions:
  one_kind_of_trouble: "sum(if(with_unplug, 1, 0), if(with_faults, 1, 0), if(with_brown_out, 1, 0), if(with_management, 1, 0)) = 1"
  inrush_fails: fault.INRUSH
  cut_for_good: { about: "the budget scenarios end at the first cut, since a retry goes the same way", is: with_cutoff * history.LOST }
  overloaded: "fault.OVERLOAD + over_budget"
  pse_error: { side: pse, is: "fault_monitor.CUT + fault.TRIP + fault.OTHER * ttrip_timer_done" }
  pse_enable: { side: pse, is: "!management.DISABLE" }
  pse_reset: { side: pse, is: management.RESET }

diagrams:
  connection:
    title: Connection
    abstracts: A PD is plugged in only while the port is idle or detecting, never into a live port.
    confidence: assumed
    active: with_port * with_unplug
    states:
      PLUGGED:
        exits: [{ may: UCT, to: UNPLUGGED }]
      UNPLUGGED:
        exits: [{ may: "with_replug * (pse_idle + detecting) * pd_at_rest", to: PLUGGED }]

  fault:
    title: Faults
    about: OTHER is any fault that the PSE reports as it cuts power, such as overheating. TRIP is one that it does not report.
    abstracts: One fault at a time.
    confidence: assumed
    active: with_port * (with_faults + with_trips + with_brown_out)
    timers: { ttrip_timer: T_TRIP }
    global:
      - { when: "!pi_powered", to: NO_FAULT }
    states:
      NO_FAULT:
        exits:
          - { may: "with_faults * pse_on", to: OVERLOAD }
          - { may: "with_faults * pse_on", to: SHORT }
          - { may: "with_faults * pi_powered * channel.DOWN", to: INRUSH }
          - { may: "with_faults * pi_powered", to: OTHER }
          - { may: "with_trips * pi_powered", to: TRIP }
          - { may: "with_brown_out * pse_on", to: BROWN_OUT }
      OVERLOAD:
        exits: [{ may: with_clearing, to: NO_FAULT }]
      SHORT:
        exits: [{ may: with_clearing, to: NO_FAULT }]
      INRUSH: { about: the port never reaches its voltage }
      OTHER:
        do: [start ttrip_timer]
      TRIP: {}
      BROWN_OUT:
        do: ["v_port <= V_CLASS.max"]
        exits: [{ may: pi_powered, to: NO_FAULT, do: ["v_port <= V_PORT(pse_type).min"] }]

  management:
    title: Management
    confidence: assumed
    active: with_port * with_management
    states:
      RUN:
        exits:
          - { may: "!pse_idle", to: RESET }
          - { may: "!pse_backs_off", to: DISABLE }
      RESET:
        exits: [{ when: pse_idle, to: RUN }]
      DISABLE:
        exits: [{ may: pse_idle, to: RUN }]

  inrush_monitor:
    title: PSE inrush monitor
    abstracts: One monitor serves both pairsets of a single-signature PD.
    side: pse
    clause: Figure 33-10 and its Clause 145 counterpart
    confidence: reconstructed
    active: with_port
    timers: { tinrush_timer: T_INRUSH }
    states:
      IDLE_INRUSH:
        do: [stop tinrush_timer]
        exits: [{ when: pi_powered, to: MONITOR_INRUSH }]
      MONITOR_INRUSH:
        do: [start tinrush_timer]
        exits: [{ when: "!pi_powered", to: IDLE_INRUSH }]

  fault_monitor:
    title: PSE overload and short monitor
    abstracts: Overload time is not summed over a sliding second; each overload is timed by itself.
    side: pse
    clause: PSE output
    confidence: reconstructed
    active: with_port * (with_faults + with_cutoff)
    timers: { tcut_timer: T_CUT, tlim_timer: T_LIM }
    global:
      - { when: "!pse_on", to: MONITOR }
    states:
      MONITOR:
        exits:
          - { when: "overloaded * !fault.SHORT", to: DETECT_OVERLOAD }
          - { when: fault.SHORT, to: DETECT_SHORT }
      DETECT_OVERLOAD:
        do: [start tcut_timer]
        exits:
          - { when: "!overloaded", to: MONITOR }
          - { when: "overloaded * tcut_timer_done", to: CUT }
      DETECT_SHORT:
        do: [start tlim_timer]
        exits:
          - { when: "!fault.SHORT", to: MONITOR }
          - { when: "fault.SHORT * tlim_timer_done", to: CUT }
      CUT: {}

  history:
    title: Power history
    about: Remembers for the properties whether the port has had power and lost it.
    confidence: assumed
    active: with_history
    states:
      NEVER_ON:
        exits: [{ when: pse_on, to: BEEN_ON }]
      BEEN_ON:
        exits:
          - { when: "connection.UNPLUGGED + pd_mps.GIVEN_UP", to: PD_LEFT }
          - { when: "!pi_powered * connection.PLUGGED * !pd_mps.GIVEN_UP", to: LOST }
      PD_LEFT: { allow: [dead-end] }
      LOST: { about: a PD that wanted power was cut off, allow: [dead-end] }
