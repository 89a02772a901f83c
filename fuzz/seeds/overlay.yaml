# An overlay on spec/tests/it/whole.yaml, which the fuzz target knows as a.yaml.
format: 1
extends: a.yaml
remove: [properties.stays, diagrams.pd.states.STEP1.exits.again, "diagrams.pse.states.DARK.do.stop ton_timer"]
change:
  parameters:
    T_ON: &later { min: 60ms }
    T_REST: *later
  formulas:
    padded: { is: "min(p * 1.05, 90W)" }
  diagrams:
    pse: { states: { LIT: { exits: [{ id: "DARK#1", to: WAIT }] } } }
add:
  definitions: { "is_$": { each: [low, no], is: "level = $" } }
  diagrams:
    pse: { states: { WAIT: { exits: [{ when: "if(is_low, TRUE, !is_no)", to: DARK }] } } }
