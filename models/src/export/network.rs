//! What the two languages have in common. Code here calls no formula and reads no table.

use poecheck_spec::Comparison;
use rustc_hash::FxHashSet;

use crate::Code;

#[derive(Default)]
pub(super) struct Network {
    pub name: String,
    /// Lines of a comment.
    pub notes: Vec<String>,
    /// Microseconds in one unit of the clocks.
    pub unit: i64,
    /// By slot; `None` for one that nothing reads.
    pub integers: Vec<Option<Integer>>,
    pub processes: Vec<Process>,
    pub syncs: Vec<Sync>,
    pub queries: Vec<Query>,
}

impl Network {
    pub fn integer(&self, slot: usize) -> &str {
        &self.integers[slot].as_ref().expect("a slot that is read is declared").name
    }

    /// The link by which `leader` takes a step together with `followers`.
    pub fn lead(&mut self, leader: usize, followers: Vec<(usize, Signal)>) -> Link {
        let sync = Sync { leader, followers };
        Link::Leads(self.syncs.iter().position(|known| *known == sync).unwrap_or_else(|| {
            self.syncs.push(sync);
            self.syncs.len() - 1
        }))
    }
}

pub(super) struct Integer {
    pub name: String,
    pub min: i64,
    pub max: i64,
    pub initial: i64,
}

/// It begins in its first location.
#[derive(Default)]
pub(super) struct Process {
    pub name: String,
    /// The name of its one clock, if it has one.
    pub clock: Option<String>,
    pub locations: Vec<Location>,
    pub edges: Vec<Edge>,
}

impl Process {
    /// Adds a location and gives its index.
    pub fn add(&mut self, location: Location) -> usize {
        self.locations.push(location);
        self.locations.len() - 1
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Haste {
    #[default]
    None,
    /// Time cannot pass.
    Urgent,
    /// Nor can a step happen that this process has no part in.
    Committed,
}

/// A condition on the integers, and perhaps one on the process's clock, in microseconds.
#[derive(Clone)]
pub(super) struct Condition {
    pub integers: Code,
    pub clock: Option<(Comparison, i64)>,
}

impl From<Code> for Condition {
    fn from(integers: Code) -> Self {
        Self { integers, clock: None }
    }
}

impl Default for Condition {
    fn default() -> Self {
        Code::Constant(1).into()
    }
}

#[derive(Default)]
pub(super) struct Location {
    pub name: String,
    pub haste: Haste,
    pub invariant: Condition,
    /// Whether a query asks for it.
    pub labelled: bool,
}

impl Location {
    pub fn new(name: impl Into<String>, invariant: Code) -> Self {
        Self { name: name.into(), invariant: invariant.into(), ..Self::default() }
    }
}

#[derive(Clone, Default)]
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub guard: Condition,
    /// Assignments to slots, in order.
    pub updates: Vec<(usize, Code)>,
    pub resets_clock: bool,
    pub link: Link,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Link {
    #[default]
    Alone,
    /// An index into the syncs.
    Leads(usize),
    Follows(Signal),
}

/// What a step tells the processes that follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signal {
    Step,
    Start,
    Stop,
    /// The timer is stopped if no diagram will read it.
    Review,
}

impl Signal {
    pub const ALL: [Self; 4] = [Self::Step, Self::Start, Self::Stop, Self::Review];

    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Start => "start",
            Self::Stop => "stop",
            Self::Review => "review",
        }
    }
}

/// Processes that step together. Followers have no guards and assign nothing.
#[derive(PartialEq, Eq)]
pub(super) struct Sync {
    pub leader: usize,
    pub followers: Vec<(usize, Signal)>,
}

/// A property as the question whether a location of the observer can be reached.
pub(super) struct Query {
    pub property: String,
    pub location: String,
    /// Whether the property holds if it can, rather than if it cannot.
    pub wanted: bool,
}

/// Gives out identifiers that both languages accept, each once.
#[derive(Clone, Default)]
pub(super) struct Names(FxHashSet<String>);

impl Names {
    /// TChecker's keywords, our own events, UPPAAL's keywords for models and for queries, and what it declares itself.
    const RESERVED: &str = "clock edge event int location process sync system if then else end while do done local nop \
        tau step start stop review \
        and or not imply xor bool chan const urgent broadcast commit committed init state trans select guard assign \
        for forall exists foreach sum return void struct typedef meta scalar priority default true false deadlock \
        rate double string hybrid progress switch case break continue before_update after_update dynamic spawn exit \
        import assert branchpoint probability gantt query IO \
        A E M R U W X inf sup bounds simulate simulation control control_t strategy under imitate sat numOf \
        Pr Pmax minE maxE minPr maxPr loadStrategy saveStrategy \
        abs min max fabs fmod fma fmax fmin fdim fint exp exp2 expm1 ln log log2 log10 log1p logb ilogb ldexp pow sqrt \
        cbrt hypot sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma ceil floor \
        trunc round nextafter copysign signbit fpclassify isfinite isinf isnan isnormal isunordered random \
        random_arcsine random_beta random_gamma random_normal random_poisson random_tri random_weibull \
        int8_t uint8_t int16_t uint16_t int32_t INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX UINT16_MAX INT32_MIN \
        INT32_MAX FLT_MIN FLT_MAX DBL_MIN DBL_MAX M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2 \
        M_LN2 M_LN10 M_LOG2E M_LOG10E";

    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let is_sync = name.strip_prefix("go").is_some_and(|rest| rest.parse::<usize>().is_ok());
        if is_sync || !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, 'n');
        }
        while Self::RESERVED.split(' ').any(|word| word == name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}
