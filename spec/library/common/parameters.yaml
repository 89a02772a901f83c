# Figures that Clauses 33 and 145 share. "evampire" is the design notes at github.com/mithro/evampire.
format: 1
parameters:
  V_DETECT: { about: detection voltage, side: pse, min: 2.8V, max: 10V, clause: PSE detection, confidence: sourced, source: evampire }
  V_CLASS: { about: class event voltage, side: pse, min: 15.5V, max: 20.5V, clause: PSE classification, confidence: sourced, source: evampire and TI TPS23861 }
  V_MARK: { about: mark event voltage, side: pse, min: 7V, max: 10V, clause: PSE classification, confidence: sourced, source: evampire }
  V_RESET: { about: reset voltage, side: pse, min: 0V, max: 2.8V, clause: PSE classification, confidence: sourced, source: evampire }
  V_MARK_TH: { about: PD's threshold between mark and class, side: pd, min: 10.1V, max: 14.5V, clause: PD classification, confidence: sourced, source: evampire }
  V_RESET_TH: { about: PD's reset threshold, side: pd, min: 2.81V, max: 6.9V, clause: PD classification, confidence: sourced, source: evampire }
  V_ON_PD: { about: PD's turn-on voltage, side: pd, min: 30V, max: 42V, clause: PD power, confidence: sourced, source: evampire }
  V_OFF_PD: { about: PD's turn-off voltage, side: pd, min: 30V, clause: PD power, confidence: sourced, source: evampire }
  V_PORT:
    about: "port voltage, by PSE Type"
    side: pse
    table: { 1: { min: 44V, max: 57V }, 2: { min: 50V, max: 57V }, 3: { min: 50V, max: 57V }, 4: { min: 52V, max: 57V } }
    clause: PSE output
    confidence: sourced
    source: evampire

  R_ACCEPT: { about: signature that a PSE must accept, side: pse, min: 19kohm, max: 26.5kohm, clause: PSE detection, confidence: sourced, source: evampire and TI TPS23861 }
  R_REJECT: { about: range outside which a PSE must reject a signature, side: pse, min: 15kohm, max: 33kohm, clause: PSE detection, confidence: sourced, source: evampire and TI TPS23861 }
  R_SIGNATURE: { about: PD's valid signature, side: pd, min: 23.7kohm, max: 26.3kohm, clause: PD detection, confidence: sourced, source: evampire }
  R_CH: { about: "worst loop resistance of a pairset, by PSE Type", table: { 1: 20ohm, 2: 12.5ohm, 3: 12.5ohm, 4: 12.5ohm }, clause: link section, confidence: sourced, source: evampire }
  R_CH_COLD: { about: loop resistance of the worst pairset at 20 C, value: 10.3ohm, clause: link section, confidence: sourced, source: "Autoclass II (task force, 2015)" }

  I_CLASS:
    about: class current that a PSE must read as each signature
    side: pse
    table:
      0: { min: 0mA, max: 5mA }
      1: { min: 8mA, max: 13mA }
      2: { min: 16mA, max: 21mA }
      3: { min: 25mA, max: 31mA }
      4: { min: 35mA, max: 45mA }
    clause: PSE classification
    confidence: sourced
    source: evampire, Microchip and TI TPS23861
  I_CLASS_PD:
    about: class current that a PD draws for each signature
    side: pd
    table:
      0: { min: 1mA, max: 4mA }
      1: { min: 9mA, max: 12mA }
      2: { min: 17mA, max: 20mA }
      3: { min: 26mA, max: 30mA }
      4: { min: 36mA, max: 44mA }
    clause: PD classification
    confidence: sourced
    source: evampire, Microchip and TI TPS23861
  I_CLASS_LIM: { about: class current at which classification ends, side: pse, min: 51mA, max: 100mA, clause: PSE classification, confidence: sourced, source: evampire }
  I_GREY: { about: how far above its range a PD draws in the grey-zone scenarios, value: 2mA, confidence: assumed }

  P_CLASS_PD:
    about: highest average power of a PD, by Class
    side: pd
    table: { 0: 13W, 1: 3.84W, 2: 6.49W, 3: 13W, 4: 25.5W, 5: 40W, 6: 51W, 7: 62W, 8: 71.3W }
    clause: PD power
    confidence: sourced
    source: evampire
  P_PEAK_PD:
    about: highest peak power of a PD, by Class
    side: pd
    table: { 0: 14.4W, 1: 5W, 2: 8.36W, 3: 14.4W, 4: 28.3W, 5: 42W, 6: 53.5W, 7: 65.1W, 8: 74.9W }
    clause: PD power
    confidence: sourced
    source: evampire
  P_CLASS_ROUNDING:
    about: how far the rounded table of Class powers may lie below the equation (81 mW at Class 5)
    value: 85mW
    confidence: computed
    source: pse_power on the worst cable, less P_CLASS
  P_LOG_ROUNDING: { about: rounding allowed where two powers in a log are compared, value: 10mW, confidence: assumed }

  T_PAUSE:
    about: PSE's wait before detection or classification
    side: pse
    min: 0ms
    confidence: assumed
  T_TRIP:
    about: time from a fault that the PSE reports on cutting power to the cut
    side: pse
    max: 1ms
    confidence: assumed
  T_INRUSH_PD: { about: PD's inrush, side: pd, max: 50ms, clause: PD power, confidence: sourced, source: evampire }
  T_DELAY: { about: PD's wait before drawing more than Class 3 power, side: pd, min: 80ms, clause: PD power, confidence: sourced, source: evampire }

formulas:
  pse_power:
    about: >-
      Power at the PSE for a load p, with r ohms a pairset. It is v (v - sqrt(v^2 - 4 R p)) / 2R with R = 2r / pairs,
      rearranged so that it also holds for R = 0.
    of: { p: power, v: voltage, r: resistance, pairs: number }
    gives: power
    is: "2 * p * v / (v + sqrt(v^2 - 8 * r * p / pairs))"
    clause: Equations 33-3 and 145-2
    confidence: unconfirmed
  lowest_reading:
    about: The lowest signature that a PSE may read for a class current; 5 is no valid signature.
    side: pse
    of: { i: current }
    gives: number
    is: >-
      if(i < I_CLASS(1).min, 0, if(i < I_CLASS(2).min, 1, if(i < I_CLASS(3).min, 2,
      if(i < I_CLASS(4).min, 3, if(i < I_CLASS_LIM.min, 4, 5)))))
    clause: PSE classification
    confidence: sourced
    source: evampire
  highest_reading:
    about: The highest. In a grey zone it is one more than the lowest.
    side: pse
    of: { i: current }
    gives: number
    is: >-
      if(i <= I_CLASS(0).max, 0, if(i <= I_CLASS(1).max, 1, if(i <= I_CLASS(2).max, 2,
      if(i <= I_CLASS(3).max, 3, if(i <= I_CLASS(4).max, 4, 5)))))
    clause: PSE classification
    confidence: sourced
    source: evampire
