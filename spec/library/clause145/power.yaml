# Power: what the PD draws, what that costs the PSE, and what the PSE has to allocate.
format: 1
inputs:
  pd_power:
    about: the PD's highest power, capped at its Class's; the corners lie on both sides of each threshold
    values: [full, half, over_floor, at_floor, over_class1, at_class1, under_class1]
  pd_dark: { about: the PD stays dark through the measurement and later draws its Class's power, forget: "pd_gone + !pd_autoclass.IDLE_ACS" }
  cable: { about: "the cable: the worst at 65 C, the worst at 20 C, or lossless", values: [hot, cold, ideal] }
  pairs_wanted: { about: pairs that a 4-pair PSE powers for Class 1 to 4, values: [4, 2] }
  with_pair_switch: { about: the PSE can change between 4 pairs and 2 }
  with_heating: { about: the cable can heat from 20 C to 65 C }

formulas:
  autoclass_margin:
    about: What the PSE adds to a measurement p.
    side: pse
    of: { p: power, pse: number, class: number, pairs: number }
    gives: power
    is: P_AC_MARGIN(class)
    clause: Table 145-15
    confidence: sourced
    source: evampire
  autoclass_extra:
    about: P_ac_extra, added on 2 pairs after a measurement p on 4.
    side: pse
    of: { p: power, pse: number }
    gives: power
    is: "(p / V_PORT(pse).min)^2 * R_CH(pse) / 2"
    clause: Equation 145-4
    confidence: unconfirmed
  autoclass_with_margins:
    about: A measurement with its margins, between Class 1 power and the assigned Class's.
    side: pse
    of: { p: power, pse: number, class: number, measured_on: number, now_on: number }
    gives: power
    is: >-
      min(P_CLASS(class), max(P_CLASS(1),
      p + autoclass_margin(p, pse, class, measured_on) + if(now_on < measured_on, autoclass_extra(p, pse), 0)))
    clause: 145.2.8
    confidence: sourced
    source: "Autoclass cancellation (task force)"
  autoclass_allocation:
    about: The least that a PSE may allocate after measuring p.
    side: pse
    of: { p: power, pse: number, class: number, measured_on: number, now_on: number }
    gives: power
    is: "autoclass_with_margins(p, pse, class, measured_on, now_on)"
    clause: 145.2.8
    confidence: sourced
    source: "Autoclass cancellation (task force)"
  half_of: { of: { p: power }, gives: power, is: p / 2, confidence: computed }
  read_low: { side: pse, of: { p: power }, gives: power, is: "p * (1 - E_MEASURE)", confidence: computed }
  read_high: { side: pse, of: { p: power }, gives: power, is: "p * (1 + E_MEASURE)", confidence: computed }

definitions:
  p_autoclass_pd:
    about: the PD's highest power during the measurement
    side: pd
    is: >-
      min(P_CLASS_PD(pse_assigned_class), if(pd_dark, P_STANDBY,
      if(pd_power = half, half_of(P_CLASS_PD(pse_assigned_class)),
      if(pd_power = over_floor, sum(P_CLASS(1), 1mW), if(pd_power = at_floor, P_CLASS(1),
      if(pd_power = over_class1, sum(P_CLASS_PD(1), 1mW), if(pd_power = at_class1, P_CLASS_PD(1),
      if(pd_power = under_class1, diff(P_CLASS_PD(1), 1mW), P_CLASS_PD(pse_assigned_class)))))))))
  pd_held_to_measurement: { about: Autoclass limits the PD, side: pd, is: pd_acs_limited }
  pd_limit:
    about: the most that the PD may draw now
    side: pd
    is: "if(pd_held_to_measurement, min(p_autoclass_pd, pd_class_limit), pd_class_limit)"
  pd_autoclass_over: { side: pd, is: "!pd_acs_req + pd_autoclass.DONE_ACS" }
  pse_measuring: { side: pse, is: "pse_autoclass.MEASURE_ACS + pse_autoclass.MEASURE_ACS_DLL" }
  pairs_now: { side: pse, is: "if(pse_pairs.FOUR_PAIRS + pse_pairs.UNPOWERED * four_pairs_first, 4, 2)" }
  four_pairs_first: { side: pse, is: "pse_alternative = both * (pse_allocated_pwr >= 5 + pairs_wanted = 4)" }
  r_pairset: "if(cable = ideal, 0ohm, if(cable = cold * !heating.HOT, R_CH_COLD, R_CH(pse_type)))"
  p_supplied: { about: what the PD's load costs the PSE, is: "if(pi_powered, pse_power(p_pd, V_PORT(pse_type).min, r_pairset, pairs_now), 0W)" }
  allocation:
    about: the least that the PSE has to allocate now
    side: pse
    is: >-
      if(!pi_powered, 0W, if(pse_meter.HELD,
      autoclass_allocation(p_autoclass, pse_type, pse_allocated_pwr, measured_pairs, pairs_now), p_class))
  over_budget: "with_power * p_supplied > sum(allocation, P_CLASS_ROUNDING)"
  room_for_two_pairs:
    side: pse
    is: >-
      !with_supply
      + sum(p_other_ports, autoclass_allocation(p_autoclass, pse_type, pse_allocated_pwr, measured_pairs, 2)) <= P_SUPPLY

diagrams:
  pse_pairs:
    title: PSE pairs
    about: The choice of pairs that POWER_ON makes (pse_ss_mode). Class 5 and above always have four.
    abstracts: The pairs change only after a measurement, where it matters.
    side: pse
    clause: Figure 145-13
    confidence: reconstructed
    active: with_port * with_power
    global:
      - { when: "!pse_on", to: UNPOWERED }
    states:
      UNPOWERED:
        exits:
          - { when: "pse_on * four_pairs_first", to: FOUR_PAIRS }
          - { when: "pse_on * !four_pairs_first", to: TWO_PAIRS }
      FOUR_PAIRS:
        exits: [{ may: "with_pair_switch * pse_allocated_pwr <= 4 * pse_meter.HELD * room_for_two_pairs", to: TWO_PAIRS }]
      TWO_PAIRS:
        exits: [{ may: "with_pair_switch * pse_alternative = both * pse_meter.HELD", to: FOUR_PAIRS }]

  pse_meter:
    title: PSE power measurement
    about: The function do_autoclass_measure, with peak hold and the measurement error either way.
    side: pse
    clause: Figure 145-14
    confidence: reconstructed
    active: with_port * with_power
    variables:
      p_autoclass: { about: P_Autoclass, type: power }
      measured_pairs: { about: pairs powered during the measurement, values: [4, 2], hidden: true }
    global:
      - { when: "!pse_on", to: NO_READING }
    states:
      NO_READING:
        do: ["p_autoclass <= 0W", "measured_pairs <= 4"]
        exits: [{ when: pse_measuring, to: PEAK }]
      PEAK:
        do: ["p_autoclass <= p_supplied", "measured_pairs <= pairs_now"]
        exits:
          - { when: "pse_measuring * p_supplied > p_autoclass", to: PEAK, unreached: "A PD that keeps to the window is at its peak from the start." }
          - { when: ac_measurement_completed, to: HELD }
      HELD:
        do: ["p_autoclass <= any(read_low(p_autoclass), read_high(p_autoclass))"]

  pse_budget:
    title: PSE budget
    about: Keeps the allocation in a variable, so that timelines and traces show it.
    side: pse
    confidence: assumed
    active: with_port * with_power
    variables:
      p_allocated: { about: the port's budget, type: power }
    states:
      BUDGET:
        exits: [{ when: "p_allocated != allocation", to: BUDGET, do: ["p_allocated <= allocation"] }]

  pd_load:
    title: PD load
    abstracts: The load is at one corner value or in standby. Peaks and inrush are left out.
    side: pd
    confidence: assumed
    active: with_port * with_power
    timers: { tload_timer: T_DELAY.min }
    variables:
      p_pd: { about: power at the PD, type: power }
    global:
      - { when: "!pd_on", to: NO_LOAD }
    states:
      NO_LOAD:
        do: ["p_pd <= 0W"]
        exits: [{ when: pd_on, to: STANDBY, do: [start tload_timer] }]
      STANDBY:
        do: ["p_pd <= P_STANDBY"]
        exits:
          - { when: "pd_acs_full_power * tload_timer_done", to: AUTOCLASS_LOAD }
          - { may: "pd.POWERED * pd_autoclass_over * !pd_acs_full_power", to: FULL_LOAD }
      AUTOCLASS_LOAD:
        do: ["p_pd <= p_autoclass_pd"]
        exits: [{ when: "!pd_acs_full_power", to: STANDBY }]
      FULL_LOAD:
        do: ["p_pd <= if(pd_dark, pd_class_limit, pd_limit)"]

  heating:
    title: Cable heating
    abstracts: The cable goes from cold to hot in one step, after the measurement, which is the worst case.
    clause: link section
    confidence: assumed
    active: with_port * with_heating
    states:
      COLD:
        exits: [{ may: pse_meter.HELD, to: HOT }]
      HOT: { allow: [dead-end] }
