# What a margin formula is meant to do: cover the heating of the cable, and waste little.
format: 1
parameters:
  P_WASTE: { about: the most unused allocation that still counts as tracking the need, value: 1W, confidence: assumed }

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
    scenarios: [heating]
    only: "pd_class >= 3"
    settled: true
    when: "pse_on * pd.POWERED * heating.HOT"
    always: "allocation <= sum(p_need, P_WASTE)"
    shortfall: "diff(allocation, p_need)"
    confidence: assumed
