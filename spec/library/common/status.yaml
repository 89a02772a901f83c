# How the figures in a snapshot are judged. A switch's meter is coarse, so a figure is a violation only if it is out by more
# than its rounding and the meter's error. What the port's state and counters point to is in diagnoses.yaml.
format: 1
parameters:
  P_STATUS_STEP: { about: step in which a snapshot gives a power unless it says otherwise, value: 100mW, confidence: assumed }
  V_STATUS_STEP: { about: step in which a snapshot gives a voltage unless it says otherwise, value: 100mV, confidence: assumed }
  P_STATUS_ERROR: { about: error of a switch's power meter, value: 5%, confidence: assumed }
  V_STATUS_ERROR: { about: error of a switch's voltmeter, value: 2.5%, confidence: assumed }
  V_PASSIVE_LOW: { about: top of the low range of passive PoE, value: 30V, confidence: sourced, source: MikroTik's PoE-Out manual }

formulas:
  status_product: { about: The power of a current at a voltage., of: { v: voltage, i: current }, gives: power, is: "v * i", confidence: computed }
  status_true_power:
    about: The least power that a meter can read as p.
    of: { p: power }
    gives: power
    is: "p / (1 + P_STATUS_ERROR)"
    confidence: computed
  status_voltage_error: { about: How far a reading v can be off., of: { v: voltage }, gives: voltage, is: "v * V_STATUS_ERROR", confidence: computed }
  status_cost:
    about: The most that a load p of Class c can cost the lowest Type of PSE that grants that Class.
    of: { p: power, c: number }
    gives: power
    is: "worst_at_pse(p, if(c <= 3, 1, if(c <= 6, 2, 4)))"
    confidence: computed

registers:
  status_overdrawn: { about: the latest snapshot showed more power than the Class allows, type: bool, initial: FALSE }
  status_voltage: { about: the voltage in the latest snapshot, type: voltage }
  status_budget: { about: what a supply has, type: power }
  status_spare: { about: what a supply says that it has left, type: power }
  status_overspent: { about: 1 if a supply says that it has given out more than it has, type: number, initial: 0 }
  # A listing is one pass over the ports, and ends when a port comes round again. These two count only as totals over all ports.
  status_listings: { about: this port's share of the number of listings, type: number, initial: 0 }
  status_listed: { about: this port's share of the power in the current listing, type: power, initial: 0W }
  status_listed_in: { about: the latest listing that held this port, type: number }

definitions:
  status_delivering: "!known(event.state) + event.state = delivering"
  status_passive: "known(event.passive) * event.passive"
  status_power_step: "if(known(event.power_step), event.power_step, P_STATUS_STEP)"
  status_voltage_step: "if(known(event.voltage_step), event.voltage_step, V_STATUS_STEP)"
  status_draw: "if(known(event.power), event.power, status_product(event.voltage, event.current))"
  status_least_draw: "status_true_power(diff(status_draw, status_power_step))"
  status_at_pd:
    about: the power is counted at the PD; Class 6 and 8 may also use what the cable does not lose, so they count as at the PSE
    is: "known(event.at) * event.at = pd * !(event.class in {6, 8})"
  status_dual: { about: other values stand for no second pairset, is: "known(event.class_b) * event.class_b >= 1 * event.class_b <= 5" }
  status_peak_allowed:
    about: the highest reading that the Class allows, over both pairsets of a dual-signature PD
    is: >-
      sum(if(status_at_pd, P_PEAK_PD(event.class), status_cost(P_PEAK_PD(event.class), event.class)),
      if(status_dual, status_cost(P_PEAK_PD(event.class_b), event.class_b), 0W))
  status_average_allowed:
    is: >-
      sum(if(status_at_pd, P_CLASS_PD(event.class), status_cost(P_CLASS_PD(event.class), event.class)),
      if(status_dual, status_cost(P_CLASS_PD(event.class_b), event.class_b), 0W))
  status_grant: "if(known(event.granted), event.granted, log_granted)"
  status_grant_cost: { about: LLDP counts power at the PD, is: "status_cost(min(status_grant, P_PEAK_PD(8)), 6)" }
  status_granted:
    about: the draw is within an allocation, which LLDP or CDP may have raised above the Class
    is: "known(event.allocated) * status_least_draw <= event.allocated + status_grant > 0 * status_least_draw <= status_grant_cost"
  status_allocation: "if(known(event.allocated), event.allocated, event.granted)"
  status_may_be_four_pair:
    about: many switches print Class 4 for a PD on four pairs, and then show a limit that covers its draw
    is: "event.class = 4 * known(event.limit) * status_least_draw <= event.limit"
  status_breaks_class: "status_delivering * status_least_draw > status_peak_allowed * !status_granted * !status_may_be_four_pair"
  status_metered_voltage: { about: a switch with no voltmeter prints 0 V, is: "status_delivering * event.voltage > 0" }
  status_type:
    about: a port that delivers more than Type 1 can is held to a higher Type
    is: "max(pse_type, if((known(event.power) + known(event.current)) * status_least_draw > status_cost(P_PEAK_PD(3), 3), 2, 1))"
  status_voltage_slack: "sum(status_voltage_step, status_voltage_error(event.voltage))"
  status_held:
    about: the least that the port takes from the supply
    is: "if(known(event.allocated), diff(event.allocated, status_power_step), status_least_draw)"
  status_holds_power: "known(event.allocated) + known(event.power)"
  status_comes_round: "known(status_listed_in) * status_listed_in = total(status_listings)"
  status_held_before: "if(status_comes_round, 0W, total(status_listed))"
  status_held_now: "sum(status_held_before, max(status_held, 0W))"
  status_spent: "if(known(event.used), event.used, event.power)"
  status_overspends: "known(event.used) * event.budget > 0 * status_true_power(diff(event.used, status_power_step)) > event.budget"
  status_supply: "if(total(status_budget) > 0, total(status_budget), log.supply)"

observations:
  status:
    views: [physical]
    side: pse
    rules:
      - rule: status
        require: "if(event.state = delivering, pi_powered, !pse_on)"
        message: "the port is reported as {event.state}, against the events before"
        confidence: reconstructed

  status_power:
    event: status
    views: [physical]
    side: pd
    rules:
      - rule: [P_CLASS_PD, budget-covers-draw]
        when: "status_delivering * !status_overdrawn"
        require: "!status_breaks_class"
        message: >-
          the PD draws {status_draw}; Class {event.class} allows {P_CLASS_PD(event.class)} at the PD, which reads as at most
          {status_peak_allowed} at its peak
        clause: PD power
        confidence: sourced
        source: evampire
      - rule: [over-class, P_CLASS_PD]
        severity: warning
        rank: 22
        when: "status_delivering * !status_breaks_class * !(event.class >= 4 * status_granted)"
        require: "status_least_draw <= status_average_allowed"
        message: >-
          the PD draws {status_draw}, and the average for Class {event.class} reads as at most {status_average_allowed}. That is
          legal only as a brief peak or if more was negotiated. Poll the port several times, and read its LLDP grant
        confidence: assumed
      - rule: [over-class, P_PEAK_PD]
        severity: warning
        rank: 21
        when: "status_delivering * !status_breaks_class * (!known(event.allocated) + status_true_power(event.peak) > event.allocated)"
        require: "status_true_power(diff(event.peak, status_power_step)) <= status_peak_allowed"
        message: >-
          the PD has drawn {event.peak} since power-up; the peak for Class {event.class} reads as at most {status_peak_allowed}.
          Measure its current while it starts and at full load
        confidence: assumed
      - rule: [over-allocation, budget-covers-draw]
        severity: warning
        rank: 24
        when: "status_delivering * status_allocation > 0 * !(known(event.class) * status_breaks_class)"
        require: status_granted
        message: >-
          the PD draws {status_draw} of an allocation of {status_allocation}, so the switch may cut it. Check that the PD asks for
          what it needs by LLDP, and that the port has no lower setting
        confidence: assumed
      - rule: [over-allocation, budget-covers-draw]
        severity: warning
        rank: 23
        when: "status_delivering * event.limit > 0 * !(known(event.class) * status_breaks_class)"
        require: "status_least_draw <= event.limit"
        message: "the PD draws {status_draw} on a port limited to {event.limit}, so the switch may cut it. Compare the limit with the PD's rating"
        confidence: assumed
      - rule: [over-allocation, port-limit]
        side: pse
        severity: warning
        rank: 21
        when: "status_delivering * event.limit > 0"
        require: "event.allocated <= with_peaks(event.limit)"
        message: >-
          the port is allocated {event.allocated}, above its limit of {event.limit}. Read what the PD draws and what it asks for by
          LLDP or CDP, and compare those with its Class
        confidence: assumed
      - rule: state-against-power
        side: pse
        severity: warning
        rank: 26
        when: "event.state != delivering"
        require: "status_least_draw <= hold_power(4)"
        message: >-
          the port's state is {event.state}, yet it supplies {status_draw}. Either the switch's figures are stale or the port does
          not turn off. Poll again, then measure the port's voltage with no PD
        confidence: assumed
      - rule: state-against-power
        side: link
        severity: warning
        rank: 20
        when: "event.state = delivering * !status_passive"
        require: "sum(status_draw, status_power_step) >= hold_power(1)"
        message: >-
          the port is on but supplies {status_draw}, too little to keep it on. The PD may be asleep and pulsing its MPS, or the
          switch may have no meter. Check that the port goes off when the PD is unplugged
        confidence: assumed
    remember:
      - status_overdrawn <= known(event.class) * (known(event.power) + known(event.voltage) * known(event.current)) * status_breaks_class

  status_port_voltage:
    event: status
    views: [physical]
    side: pse
    with: [voltage]
    rules:
      - rule: V_PORT
        when: "status_metered_voltage * !status_passive * !(known(status_voltage) * status_voltage = event.voltage)"
        require: >-
          sum(event.voltage, status_voltage_slack) >= V_PORT(status_type).min
          * diff(event.voltage, status_voltage_slack) <= V_PORT(status_type).max
        message: "the port is at {event.voltage}; allowed at least {V_PORT(status_type).min}, and at most {V_PORT(status_type).max}"
        clause: PSE output
        confidence: sourced
        source: evampire
      - rule: V_PORT
        severity: warning
        rank: 25
        when: >-
          status_metered_voltage * (event.voltage > V_PASSIVE_LOW * status_passive
          + sum(event.voltage, status_voltage_slack) >= V_PORT(status_type).min
          * diff(event.voltage, status_voltage_slack) <= V_PORT(status_type).max)
        require: >-
          sum(event.voltage, status_voltage_step) >= V_PORT(status_type).min
          * diff(event.voltage, status_voltage_step) <= V_PORT(status_type).max
        message: >-
          the port reads {event.voltage}, and should be at least {V_PORT(status_type).min}, and at most {V_PORT(status_type).max}.
          That may be the meter's error, or passive PoE. Measure the supply with a voltmeter
        confidence: assumed
    remember: ["status_voltage <= if(status_delivering, event.voltage, 0V)"]

  status_of_supply:
    event: status
    views: [physical]
    side: pse
    with: [budget]
    rules:
      - rule: supply-not-oversubscribed
        when: "known(event.used) * status_overspent = 0"
        require: "!status_overspends"
        message: "the switch has given out {event.used}; the supply has {event.budget}"
        clause: PSE power management
        confidence: reconstructed
      - rule: supply-not-oversubscribed
        severity: warning
        rank: 25
        when: "!status_overspends"
        require: "diff(status_spent, status_power_step) <= event.budget"
        message: "the switch reports {status_spent} in use of {event.budget}, so it may shed ports. Check the power supplies and the ports' priorities"
        confidence: assumed
    remember:
      - status_budget <= event.budget
      - status_spare <= diff(event.budget, status_spent)
      - status_overspent <= if(status_overspends, 1, 0)

  # A paste may hold ports whose supply it does not show, so this sum is only a warning.
  status_sum:
    event: status
    views: [physical]
    side: pse
    with: [state]
    rules:
      - rule: supply-not-oversubscribed
        severity: warning
        rank: 27
        when: "total(status_overspent) = 0 * status_held_before <= status_supply"
        require: "status_held_now <= status_supply"
        message: >-
          with this port, the ports listed hold at least {status_held_now}; the supply has {status_supply}. Check the budget that
          is set against the power supplies fitted
        confidence: assumed
    remember:
      - status_listed <= sum(status_listed, diff(if(status_holds_power, status_held_now, status_held_before), total(status_listed)))
      - status_listings <= sum(status_listings, if(status_comes_round, 1, 0))
      - status_listed_in <= total(status_listings)
