format: 1
name: margin-curve-fit-swapped
title: The quadratic Autoclass margins, with the middle two fits exchanged
about: Type 3 on 4 pairs takes the fit printed for Type 4 on 2 pairs, and the reverse.
extends: margin-curve-fit.yaml

remove:
  - properties.budget-covers-heating.expect
  - properties.budget-covers-heating.reason
  - properties.margin-covers-2-pairs.expect
  - properties.margin-covers-2-pairs.reason
  - properties.margin-tracks-need.expect
  - properties.margin-tracks-need.reason
  - budget.changes.heating.short
  - budget.changes.heating.reason
  - budget.changes.heating-worst-cable.short
  - budget.changes.heating-worst-cable.reason

change:
  formulas:
    fit_type3_4pairs: { is: "0.0008 * p^2 - 0.008 * p + 0.13" }
    fit_type4_2pairs: { is: "0.0014 * p^2 - 0.007 * p + 0.05" }
  properties:
    budget-covers-2pair: { expect: violated, reason: &extra "The fit covers heating and no more, so it no longer makes up for what P_ac_extra lacks." }
  budget:
    changes:
      two-pairs: { short: "pse = 3 and class = 4", reason: *extra }
