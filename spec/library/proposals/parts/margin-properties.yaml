# What a margin formula is meant to do: cover the heating of the cable, and waste little.
format: 1
parameters:
  P_WASTE: { about: the most unused allocation that still counts as tracking the need, value: 1W, confidence: assumed }

scenarios:
  heating-below-cap:
    about: the cable heats under a Class 6 PD of 45 W, whose margin the cap of the Class does not cut off
    for:
      pse_type: 3
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: 6
      pd_type: 3
      pd_class: 6
      pd_autoclass_enable: TRUE
      cable: cold
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_heating: TRUE
    set: { P_CLASS_PD.6: 45W }

properties:
  margin-covers-$-pairs:
    each: [2, 4]
    says: On $ pairs, the margin covers the heating of the worst cable.
    scenarios: [heating]
    settled: true
    when: "pse_on * pd_on * heating.HOT * pairs_now = $"
    always: "p_need <= allocation"
    shortfall: "diff(p_need, allocation)"
    confidence: assumed
  margin-tracks-need:
    says: Once the worst cable is hot, no more than P_WASTE of the allocation lies unused.
    scenarios: [heating, heating-below-cap]
    only: "pd_class >= 3"
    settled: true
    when: "pse_on * pd.POWERED * heating.HOT"
    always: "allocation <= sum(p_need, P_WASTE)"
    shortfall: "diff(allocation, p_need)"
    confidence: assumed
