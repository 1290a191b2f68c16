use std::io::{Cursor, ErrorKind};

use super::*;
use crate::{Budget, EdgeWeightLaw, Gnp, Pairs, Part, Sampler, graph500};

#[test]
fn names_and_endings_lead_back_to_their_format() {
    for &format in Format::ALL {
        assert_eq!(format.name().parse(), Ok(format));
        assert!(
            format.endings().iter().all(|end| Format::of_path(format!("g.{end}")) == Some(format))
        );
    }
    assert!(Format::of_path("tsv").is_none() && "xlsx".parse::<Format>().is_err());
}

#[test]
fn npy_has_the_same_bytes_if_it_can_seek_from_anywhere() {
    let model = Gnp::new(50, 0.5, Pairs::UNDIRECTED).unwrap();
    let writer = Writer::new(Sampler::new(&model, 1), Format::Npy).vertex_type::<u32>();
    let (mut onward, mut seekable) = (b"before".to_vec(), Cursor::new(b"before".to_vec()));
    seekable.set_position(6);
    assert_eq!(writer.write(&mut onward), writer.write_seekable(&mut seekable, |_| ()));
    assert_eq!((seekable.position(), seekable.into_inner()), (onward.len() as u64, onward));
}

#[test]
fn a_full_output_is_an_error_in_every_format() {
    let plain = graph500(13, 16).unwrap();
    let weighted =
        graph500(13, 16).unwrap().with_edge_weights(EdgeWeightLaw::integers(1, 9).unwrap());
    for &format in Format::ALL {
        let model: &dyn Model =
            if format.needs_edge_weights() == Some(true) { &weighted } else { &plain };
        let outcome =
            Writer::new(Sampler::new(model, 1).threads(3), format).write(&mut [0; 999][..]);
        assert!(matches!(outcome, Err(Error::Io { kind: ErrorKind::WriteZero, path: None, .. })));
    }
}

#[test]
fn what_cannot_be_written_is_refused_before_any_byte() {
    let (model, loops) = (Pairs::UNDIRECTED, Pairs::UNDIRECTED.with_loops());
    let [model, loops] = [model, loops].map(|pairs| Gnp::new(2, 1, pairs).unwrap());
    let (sampler, large) = (Sampler::new(&model, 1), graph500(16, 16).unwrap());
    let [one, negative] = [vec![7], vec![-1, 5]].map(Ids::integers);
    let nowhere = Budget::default().memory(1).scratch("no/such/folder");
    for writer in [
        Writer::new(sampler.clone().shard(0, 2), Format::Sg),
        Writer::new(sampler.clone(), Format::Metis).part(Part::new(0, 2).unwrap()),
        Writer::new(sampler.clone().shard(0, 4), Format::Tsv).part(Part::new(0, 2).unwrap()),
        Writer::new(sampler.clone(), Format::Wel),
        Writer::new(Sampler::new(&loops, 1), Format::Metis),
        Writer::new(sampler.clone(), Format::Tsv).ids(&one),
        Writer::new(sampler.clone(), Format::El).ids(&negative),
        Writer::new(sampler.clone(), Format::Npy).ids(&negative).vertex_type::<u64>(),
        Writer::new(Sampler::new(&large, 1), Format::Sg).budget(nowhere),
    ] {
        let mut out = Vec::new();
        assert!(writer.write(&mut out).is_err() && out.is_empty());
    }
}
