macro_rules! list {
    ($item:tt, $separator:literal) => {
        ll1::ll1_grammar! {
            token NUM = "[0-9]+";
            List -> $item* % $separator;
            Pair -> a:NUM a:NUM { drop(a) };
        }
    };
}

list!(NUN, ",");

fn main() {}
