ll1::ll1_grammar! {
    #![rewite]
    #![colour]
    #![greedy = false]
    #![max_depth = 0]
    #![max_stack = STACK]
    #![notation = "klingon"]
    #![start = S]
    #![start = T]
    #[ignore_case]
    S -> #[prefered] a | #[greedy] b | c #[prefer] d;
    #[inline]
    T -> #[prefer(2)] t | #[rewrite] u;
    "U -> u"
}

fn main() {}
