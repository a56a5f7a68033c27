//! Gets a closure that has no attribute compiled for every vector level.
//!
//! Only inlined code gets wide instructions. LLVM inlines a long function where it has a single
//! caller, but a loop that is compiled for three levels calls its closure from three places. So the
//! loop is a function of its own, which the three reach through a pointer. The closure is inlined into
//! its one caller first. Then the pointer turns out to be a constant, and the loop is inlined too.
//!
//! This is a matter of speed alone. If it fails, as for a closure of a hundred operations, the costly
//! functions and the draws still choose their own level.

/// `function` itself, by a way that LLVM sees through only after its first round of inlining: the
/// loop must be unrolled first.
#[inline(always)]
pub(super) fn late<F: Copy>(function: F) -> F {
    let (mut power, mut found) = (1_u32, None);
    for _ in 0..3 {
        power *= 3;
        if power == 27 {
            found = Some(function);
        }
    }
    [None, found][usize::from(power == 27)].expect("3³ is 27")
}
