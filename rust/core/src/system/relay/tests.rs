use std::collections::HashSet;
use std::sync::Mutex;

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

#[test]
fn a_pipeline_of_two_threads_uses_one_while_the_other_is_busy() {
    let workers = Mutex::new(HashSet::new());
    let make = |(): &mut (), _, (): &mut ()| {
        workers.lock().unwrap().insert(thread::current().id());
        thread::sleep(Duration::from_millis(1));
        Ok(())
    };
    let work = || pipeline::in_order(2, 8, &mut (0..30), &make, &mut |()| Ok(()));
    let busy = Arc::new(AtomicBool::new(true));
    assert_eq!(pipeline::beside(busy, work), Ok(()));
    assert_eq!(workers.into_inner().unwrap(), HashSet::from([thread::current().id()]));
}
