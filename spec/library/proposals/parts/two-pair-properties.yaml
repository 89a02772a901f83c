# The two sides of the dispute over P_ac_extra: what a switch to 2 pairs lacks, and what a port on 4 pairs wastes.
format: 1
properties:
  switch-keeps-allocation:
    says: A switch from 4 pairs to 2 needs no new allocation.
    scenarios: [two-pairs]
    when: "pse_on * pse_meter.HELD * pse_pairs.TWO_PAIRS"
    always: "allocation = autoclass_allocation(p_autoclass, pse_type, pse_allocated_pwr, 4, 4)"
    confidence: assumed
  four-pairs-waste-little:
    says: A Class 1 to 4 port that stays on 4 pairs leaves no more than P_WASTE of its allocation unused.
    scenarios: [two-pairs]
    only: "pd_class >= 3"
    settled: true
    when: "pse_on * pd.POWERED * pse_meter.HELD * pse_pairs.FOUR_PAIRS"
    always: "allocation <= sum(p_need, P_WASTE)"
    shortfall: "diff(allocation, p_need)"
    confidence: assumed

parameters:
  P_WASTE: { about: the most unused allocation that still counts as tracking the need, value: 1W, confidence: assumed }
