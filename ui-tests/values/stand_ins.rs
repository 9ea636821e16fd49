ll1::ll1_grammar! {
    token NUM = "[0-9]+";
    List: Vec<usize> -> Item*;
    #[recover(|_| "broken")]
    Item: usize -> n:NUM { n.len() } | "(" Item ")";
}

fn main() {}
