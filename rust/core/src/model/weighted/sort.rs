//! Sorting vertices by group and class, in linear time.

use crate::error::Result;
use crate::system::{interrupt, memory};

/// What the memory is for, in the error if there is too little.
pub(super) const SORTING: &str = "sorting the vertices";

#[derive(Clone, Copy, Default)]
pub(super) struct Member {
    pub(super) vertex: u32,
    pub(super) group: u32,
    pub(super) key: u32,
}

/// `members` by group, then by key, and otherwise in the order given.
pub(super) fn sorted(members: Vec<Member>) -> Result<Vec<Member>> {
    counting_sort(counting_sort(members, |member| member.key)?, |member| member.group)
}

/// A stable sort, in time linear in the members plus the range of `bucket`.
fn counting_sort(members: Vec<Member>, bucket: impl Fn(&Member) -> u32) -> Result<Vec<Member>> {
    if members.is_sorted_by_key(&bucket) {
        return Ok(members);
    }
    let (least, most) =
        members.iter().map(&bucket).fold((u32::MAX, 0), |(a, b), x| (a.min(x), b.max(x)));
    memory::check_memory(SORTING, 8.0 * f64::from(most - least))?;
    let mut next = vec![0; (most - least) as usize + 2];
    members.iter().for_each(|member| next[(bucket(member) - least) as usize + 1] += 1);
    (1..next.len()).for_each(|i| next[i] += next[i - 1]);
    let mut sorted = memory::with_capacity(members.len(), SORTING)?;
    sorted.resize(members.len(), Member::default());
    for (step, member) in members.iter().enumerate() {
        interrupt::check_at(step)?;
        let place = &mut next[(bucket(member) - least) as usize];
        sorted[*place] = *member;
        *place += 1;
    }
    Ok(sorted)
}
