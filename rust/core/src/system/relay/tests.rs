use super::*;

#[test]
fn items_arrive_in_order_and_then_the_result() {
    let mut taken = Vec::new();
    let result = run(&|give| (0..100).try_for_each(give).map(|()| "done"), &mut |item| {
        taken.extend(item);
        Ok(())
    });
    assert_eq!(result, Ok("done"));
    assert!(taken.into_iter().eq(0..100));
}

#[test]
fn an_error_on_either_side_ends_both() {
    let error = || Error::invalid("x", "be 1", 0);
    let fails = |give: Give<u8>| give(0).and(Err::<(), _>(error()));
    assert_eq!(run(&fails, &mut |_| Ok(())), Err(error()));

    let gives_for_ever = |give: Give<u8>| std::iter::repeat(0).try_for_each(give);
    let works_for_ever = |_: Give<u8>| std::iter::repeat(()).try_for_each(|()| interrupt::check());
    assert_eq!(run(&gives_for_ever, &mut |_| Err(error())), Err(error()));
    assert_eq!(run(&works_for_ever, &mut |_| Err(error())), Err(error()));
    let interrupted = interruptible(|| true, || run(&works_for_ever, &mut |_| Ok(())));
    assert_eq!(interrupted, Err(Error::Interrupted));
}
