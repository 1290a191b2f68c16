"""The forms in which a file can hold a graph. Each is one module, which recognises and reads it.

A reading needs evidence. Strongest first, that is: the caller's arguments; what the file declares;
and how well each form fits the first rows. An edge list is the usual reading, so it wins a tie.
"""

from ..._messages import Message, Option
from ..errors import InputError, refusal, warn_at
from ..input_file import InputFile
from . import (
    adjacency_lists,
    dataset,
    dimacs,
    edge_index,
    edge_table,
    gap,
    gexf,
    gml,
    graphalytics,
    graphml,
    matrix,
    matrix_market,
    metis,
    npz,
    pajek,
    sif,
    unread,
)
from .form import Evidence, Fit, Form, GraphFile, Reading

# The first form that a file declares wins. Binary forms must come before text forms.
TABLE = (
    dataset.FORM,
    npz.FORM,
    gap.FORM,
    matrix_market.FORM,
    graphml.FORM,
    gexf.FORM,
    gml.FORM,
    pajek.FORM,
    unread.FORM,
    dimacs.FORM,
    graphalytics.FORM,
    metis.FORM,
    adjacency_lists.FORM,
    sif.FORM,
    matrix.FORM,
    edge_index.FORM,
    edge_table.FORM,
)

_BY_NAME = {name: form for form in TABLE for name in form.names}
_ANY_TABLE = ("tsv", "txt", "csv", "npy", "parquet")  # These formats can hold a matrix too.
_SHAPES = ("edges", "adjacency", "biadjacency")

FORMS = tuple(dict.fromkeys([*_SHAPES, "edge-index", *sorted(_BY_NAME), *_ANY_TABLE]))


def is_one_graph(file: InputFile) -> bool:
    """Whether the members of a folder or an archive make up one graph."""
    return file.is_folder or any(f.recognise(GraphFile(file)) for f in (dataset.FORM, npz.FORM))


def read(source: GraphFile) -> Reading:
    """The graph, in the form for which there is the best evidence."""
    form = _form_of(source)
    if source.nonzero is not None and not form.has_values:
        raise refusal(f"is read as {form.noun}, which has no column for ", Option("nonzero"))
    try:
        return form.read(source)
    except InputError:
        guessed = form is edge_table.FORM and source.form != "edges" and source.columns is None
        if not (guessed and adjacency_lists.has_bare_vertices(source)):
            raise
    cause = f"has rows of one id, and looks like {adjacency_lists.NEIGHBOURS}; if it is, pass "
    raise refusal(cause, Option("form", "adjlist"))


def _form_of(source: GraphFile) -> Form:
    stated = _BY_NAME.get(source.form or "")
    if stated and source.form not in _SHAPES:
        return stated
    if not stated and source.columns is not None:
        stated = edge_table.FORM
    fits: dict[Form, Fit] = {}
    for form in TABLE:
        if (form.unmistakable or not stated) and (fit := form.recognise(source)):
            if fit.evidence is Evidence.DECLARED:
                return form
            fits[form] = fit
    if stated or source.nonzero is not None:
        return stated or edge_table.FORM
    return _weighed(source, fits)


def _weighed(source: GraphFile, fits: dict[Form, Fit]) -> Form:
    """The best of `fits`, with a warning or a refusal if another is about as good."""
    usual = fits.pop(edge_table.FORM).evidence
    best = max((fit.evidence for fit in fits.values()), default=0)
    rivals = {form: fit for form, fit in fits.items() if fit.evidence == best}
    if best > usual and best >= Evidence.STRONG and len(rivals) == 1:
        return next(iter(rivals))
    if best < usual or source.form in _ANY_TABLE:
        return edge_table.FORM
    nouns = " or ".join(fit.noun or form.noun for form, fit in rivals.items())
    names = [Option("form", fit.name or form.names[0]) for form, fit in rivals.items()]
    options = Message(*(part for name in names for part in (name, " or ")), Option("form", "edges"))
    if best > usual:
        raise refusal(f"looks like {nouns}, but may be a list of edges; pass ", options)
    warn_at(source.path, None, f"is read as a list of edges, but may be {nouns}; pass ", options)
    return edge_table.FORM
