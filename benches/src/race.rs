//! Times parsers on one text, and prints their speeds as a table.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;

/// Parsers take at least this many turns, and each one's best time counts: noise only ever adds.
const MIN_ROUNDS: usize = 20;

/// They go on for this long, since other work on a shared core can halve its speed for seconds.
const MIN_TIME: Duration = Duration::from_secs(4);

/// What a parser's time is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The ratio is the slowest of these to the fastest peer.
    Ours,
    Peer,
    /// Shown, but no part of the ratio.
    Shown,
}

/// The parsers of one text, all of which give the same `Answer`.
pub struct Race<'a, Answer> {
    answer: Option<Answer>,
    entrants: Vec<(&'static str, Role, Timer<'a>)>,
}

type Timer<'a> = Box<dyn Fn() -> Duration + 'a>;

impl<'a, Answer: PartialEq + Debug> Race<'a, Answer> {
    pub fn new() -> Self {
        Self {
            answer: None,
            entrants: Vec::new(),
        }
    }

    /// Enters a parser whose result is the answer.
    pub fn enter(
        self,
        name: &'static str,
        role: Role,
        parse: impl Fn() -> Option<Answer> + 'a,
    ) -> Self {
        self.enter_with(name, role, parse, |answer| answer)
    }

    /// Enters a parser, once its result is seen to hold the same answer as the others'.
    pub fn enter_with<T>(
        mut self,
        name: &'static str,
        role: Role,
        parse: impl Fn() -> Option<T> + 'a,
        answer: impl Fn(T) -> Answer,
    ) -> Self {
        let answer = answer(parse().unwrap_or_else(|| panic!("{name} refuses the text")));
        match &self.answer {
            Some(first) => assert!(*first == answer, "{name} gives another result"),
            None => self.answer = Some(answer),
        }
        self.entrants
            .push((name, role, Box::new(move || time(&parse))));
        self
    }

    /// Each parser's best time. The order turns, since each leaves the heap and caches to the next.
    pub fn run(&self) -> Vec<Duration> {
        let count = self.entrants.len();
        let mut best = vec![Duration::MAX; count];
        let start = Instant::now();
        for round in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < MIN_TIME) {
            for index in (0..count).map(|turn| (round + turn) % count) {
                let timer = &self.entrants[index].2;
                best[index] = best[index].min(timer()).min(timer());
            }
        }
        best
    }
}

/// The CPU time that `parse` takes, without that to drop its result.
pub fn time<T>(parse: impl Fn() -> T) -> Duration {
    let start = ThreadTime::now();
    let _result = black_box(black_box(parse)());
    start.elapsed()
}

/// Prints races as the rows of a Markdown table.
pub struct Table {
    ratios: Vec<f64>,
}

impl Table {
    pub fn new(title: &str) -> Self {
        println!("### {title}\n");
        Self { ratios: Vec::new() }
    }

    pub fn row<Answer: PartialEq + Debug>(
        &mut self,
        input: &str,
        bytes: usize,
        race: &Race<Answer>,
    ) {
        if self.ratios.is_empty() {
            let names = race.entrants.iter().map(|(name, role, _)| match role {
                Role::Shown => format!("({name})"),
                _ => name.to_string(),
            });
            let names: Vec<_> = names.collect();
            println!("| MB/s | {} | Ratio |", names.join(" | "));
            println!("|---|{}", "--:|".repeat(names.len() + 1));
        }
        let speeds = race
            .run()
            .into_iter()
            .map(|time| bytes as f64 / 1e6 / time.as_secs_f64());
        let speeds: Vec<_> = speeds.collect();
        let of = |role| {
            let entrants = race.entrants.iter().zip(&speeds);
            entrants
                .filter(move |(entrant, _)| entrant.1 == role)
                .map(|(_, &speed)| speed)
        };
        let ratio = of(Role::Ours).fold(f64::MAX, f64::min) / of(Role::Peer).fold(0.0, f64::max);
        let cells: Vec<_> = speeds.iter().map(|speed| format!("{speed:.0}")).collect();
        println!("| {input} | {} | {ratio:.2} |", cells.join(" | "));
        self.ratios.push(ratio);
    }

    /// Ends the table, with the median of its ratios if it has more than two.
    pub fn finish(mut self) {
        let count = self.ratios.len();
        if count > 2 {
            self.ratios.sort_by(f64::total_cmp);
            let median = (self.ratios[(count - 1) / 2] + self.ratios[count / 2]) / 2.0;
            println!("\nMedian {median:.2}.");
        }
        println!();
    }
}

/// Begins a table in which each row has peers of its own.
pub fn begin_mixed_table(title: &str) {
    println!("### {title}\n\n| Job | ll1, MB/s | Beside | Ratio |\n|---|--:|---|--:|");
}

/// Prints a row of such a table. The first entrant must be ll1.
pub fn mixed_row<Answer: PartialEq + Debug>(job: &str, bytes: usize, race: &Race<Answer>) {
    let times = race.run();
    let speed = |time: Duration| bytes as f64 / 1e6 / time.as_secs_f64();
    let (mut others, mut best) = (Vec::new(), Duration::MAX);
    for (&(name, role, _), &time) in race.entrants.iter().zip(&times).skip(1) {
        let cell = format!("{name} {:.0}", speed(time));
        if role == Role::Peer {
            best = best.min(time);
            others.push(cell);
        } else {
            others.push(format!("({cell})"));
        }
    }
    let (ours, ratio) = (speed(times[0]), best.div_duration_f64(times[0]));
    println!("| {job} | {ours:.0} | {} | {ratio:.2} |", others.join(", "));
}
