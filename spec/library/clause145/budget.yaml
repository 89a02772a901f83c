# What `budget` proves: that the allocation after Autoclass covers the need when the channel changes.
format: 1
parameters:
  R_CH_SHORT: { about: loop resistance of the shortest pairset that the budget takes in, value: 0.1ohm, confidence: assumed }

budget:
  rule:
    supplied: "pse_power(p, v, r, pairs)"
    # Within the table's rounding, the need is capped at the Class's power.
    need: "min(supplied, max(P_CLASS(class), supplied - P_CLASS_ROUNDING))"
    allocation: "autoclass_allocation(read_low(measured), pse, class, pairs, pairs_after)"
    tolerance: 1mW

  changes:
    heating:
      about: any cable heats from 20 C to 65 C, at any voltage, with PD powers from 4 W to the Class's limit
      cases: &same_pairs
        - { pse: 3, pairs: 2, class: 1..4 }
        - { pse: 3, pairs: 4, class: 1..6 }
        - { pse: 4, pairs: 2, class: 1..4 }
        - { pse: 4, pairs: 4, class: 1..8 }
      power: &from_4_watts { min: "min(P_CLASS(1), P_CLASS_PD(class))", max: P_CLASS_PD(class) }
      voltage: &any_voltage { min: V_PORT(pse).min, max: V_PORT(pse).max }
      resistance: { min: R_CH_SHORT, max: R_CH_COLD }
      resistance_after: "r * R_CH(pse) / R_CH_COLD"
      short: &large_loads "class >= if(pairs = 2, 4, 5)"
      reason: &common_case P_AC_MARGIN is sized for the common case, on purpose, and the worst cable at full power needs more.
    heating-worst-cable:
      about: the same on the worst cable alone, at the least voltage
      cases: *same_pairs
      power: *from_4_watts
      voltage: V_PORT(pse).min
      resistance: R_CH_COLD
      resistance_after: R_CH(pse)
      short: *large_loads
      reason: *common_case
    two-pairs:
      about: the PSE goes from 4 pairs to 2, on any cable that keeps its temperature, at any voltage
      cases: [{ pse: [3, 4], pairs: 4, pairs_after: 2, class: 1..4 }]
      power: *from_4_watts
      voltage: *any_voltage
      resistance: { min: R_CH_SHORT, max: R_CH(pse) }
      short: "class = 4"
      reason: P_ac_extra is worked out from the 4-pair current, and the current rises on 2 pairs.

  figures:
    class-table-shortfall:
      about: how far P_CLASS lies below the equation on the worst channel, by Class
      for: 1..8
      gives: power
      is: "pse_power(P_CLASS_PD(n), V_PORT(if(n <= 6, 3, 4)).min, R_CH(3), if(n <= 4, 2, 4)) - P_CLASS(n)"
