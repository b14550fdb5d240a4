"""The registers of a folder, each as a study of its own."""

from collections.abc import Callable

from xl_usefx.district.ages import cuts_in
from xl_usefx.district.clinic import clinic_of
from xl_usefx.district.files import Files
from xl_usefx.district.folder import (
    Paths,
)
from xl_usefx.district.joining import FILE, LeftOut
from xl_usefx.errors import UsefxError
from xl_usefx.messages import Message, bad_input, joined, listed, quoted
from xl_usefx.reading.plan.names import Given
from xl_usefx.reading.vocabulary.clauses import Clause, as_typed, clauses_of
from xl_usefx.reading.vocabulary.lookup import folded
from xl_usefx.study.privacy import Privacy
from xl_usefx.study.study import Study


def each_register(
    paths: Paths, given: Given, where: str | None, checked: Callable[[Study], Study]
) -> tuple[dict[str, Study], list[LeftOut]]:
    """For work that needs each woman's own rows: the registers by name, and the files that are left out."""
    files = Files(paths, given)
    for path in files.shares:
        no_rows = Message(
            "share-has-no-women",
            "{file} holds counts alone. This needs the clinic's own register.",
            file=path.name,
        )
        files.leave_out(path, no_rows)
    found, cuts = files.each_register(checked), cuts_in(files.settings)
    counted = [
        clinic_of(study, cuts, path)
        for path, study in found.items()
        if len(study.chosen) and study.episodes.design.weight is None and not study.episodes.surveyed
    ]
    studies = files.named(files.once_each(found, counted, cuts))
    others = []
    for clause in clauses_of(where or "", "where", "file=North"):
        if folded(clause.name) == folded(FILE):
            studies = _chosen_files(studies, clause)
        else:
            others.append(f"{as_typed(clause.name)}{clause.operator}{clause.text}")
    chosen, refusals = {}, []
    for name, study in studies.items():
        try:
            chosen[name] = study.where("; ".join(others))
        except UsefxError as error:  # such as a method that this clinic does not give
            refusals.append(error)
            files.left_out.append(LeftOut(name, joined(": ", [name, Privacy(study).shown(error.message)])))
    if refusals and not chosen:
        raise refusals[0]
    return chosen, files.left_out


def _chosen_files(studies: dict[str, Study], clause: Clause) -> dict[str, Study]:
    wanted = set(map(folded, clause.alternatives))
    called = {name for name, study in studies.items() if wanted & {folded(name), folded(study.paths[0].name)}}
    chosen = {name: study for name, study in studies.items() if (name in called) == (clause.operator == "=")}
    if not called or not chosen:
        raise bad_input(
            "district-no-such-file",
            "where: no register is chosen by {value}. The files are {names}.",
            value=quoted(clause.value),
            names=listed(studies, "and"),
        )
    return chosen
