mod same_name {
    ll1::ll1_grammar! {
        token Plus = "plus";
        S -> "+" Plus HttpHeader HTTPHeader;
        pub HttpHeader -> "a";
        pub HTTPHeader -> "b";
    }
}

mod header {
    ll1::ll1_grammar! {
        pub struct Broken { count u8 }
        S -> a;
    }
}

fn main() {}
