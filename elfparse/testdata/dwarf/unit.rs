#![no_std]
pub struct Pair {
    pub small: u8,
    pub large: u64,
}
#[no_mangle]
pub static PAIR: Pair = Pair { small: 1, large: 2 };
