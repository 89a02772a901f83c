//! How noisy a channel is, measured from the signal itself.

/// A tolerance covers this many standard deviations.
pub(super) const SIGMAS: f64 = 4.0;

/// How far a channel's samples can be trusted.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Noise {
    /// The standard deviation of one sample.
    pub sigma: f64,
    /// One step of the converter.
    pub quantum: f64,
    /// The height of slow noise, such as mains hum, which a short mean does not remove.
    pub hum: f64,
}

impl Noise {
    /// What stays open in a mean of `count` samples. Noise that spans a step lets the mean see between steps.
    pub fn tolerance(self, count: usize) -> f64 {
        let rounding = self.quantum / if self.sigma > self.quantum / 2.0 { 8.0 } else { 2.0 };
        SIGMAS * self.sigma / (count.max(1) as f64).sqrt() + rounding + self.hum
    }
}

/// The fast and the slow noise in `values`, which are `interval` seconds apart. The quantum is left at 0.
pub(super) fn measure(values: &[f64], interval: f64) -> Noise {
    /// About a quarter of a mains period, over which hum changes by its own height as often as not.
    const LAG_SECONDS: f64 = 0.005;
    let sigma = sigma(values);
    let block = ((LAG_SECONDS / 5.0 / interval).round() as usize).max(1);
    let lag = ((LAG_SECONDS / interval / block as f64).round() as usize).max(1);
    let means: Vec<_> = values.chunks_exact(block).map(average).collect();
    let changes = means.iter().zip(means.iter().skip(lag)).map(|(before, after)| (after - before).abs());
    let change = quantile(changes.collect(), 0.5).unwrap_or(0.0);
    // Fast noise alone gives a change of one of its standard deviations in a block.
    let hum = (change.powi(2) - 3.0 * sigma.powi(2) / block as f64).max(0.0).sqrt();
    Noise { sigma, quantum: 0.0, hum }
}

/// The noise of one sample, from second differences. A ramp has none, and edges and spikes are too rare to count.
fn sigma(values: &[f64]) -> f64 {
    /// Three quarters of the second differences of normal noise are within this many of its standard deviations.
    const UPPER_QUARTILE: f64 = 2.818;
    let bends = values.windows(3).map(|run| (run[0] - 2.0 * run[1] + run[2]).abs());
    quantile(bends.collect(), 0.75).unwrap_or(0.0) / UPPER_QUARTILE
}

/// The least gap between two values. A gap too wide for any converter is a clean signal's, and counts as 8 bits.
pub(super) fn quantum(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let peak = sorted.iter().fold(0.0, |peak, value| value.abs().max(peak));
    let gaps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > peak * 1e-9);
    gaps.reduce(f64::min).filter(|&gap| gap <= peak / 32.0).unwrap_or(peak / 256.0)
}

pub(super) fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    let at = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(at, f64::total_cmp).1)
}

pub(super) fn average(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}
