"""One open page: its data are read, analysed and reported again whenever a control changes."""

import base64
from dataclasses import asdict, dataclass, fields
from pathlib import PurePath

from shiny import Inputs, Outputs, Session, reactive, render, ui

from .._analysis.analysis import analyse
from .._cli.flags import command_line
from .._datasets import example_file
from .._reading.read import read_specimens
from .._report.report import TitleBlock
from . import controls, views
from .job import Job, Progress


@dataclass(frozen=True)
class File:
    name: str
    content: bytes
    on_disk: bool = False  #: whether the user has it as a file, for the command to read


def run_session(input: Inputs, output: Outputs, session: Session) -> None:
    page = _Page(input, session)
    page.follow_controls()
    page.keep_results_current()
    page.offer_downloads()
    page.show()


class _Page:
    def __init__(self, input: Inputs, session: Session) -> None:
        self.input, self.session = input, session
        self.source: reactive.Value[File | None] = reactive.Value(None)
        self.answers: reactive.Value[controls.Answers] = reactive.Value({})
        self.warnings: dict[str, str] = {}  # those that have been shown, by their codes
        self.reference: reactive.Value[str | None] = reactive.Value(None)
        # With no reference chosen, the first group that can be fitted serves as one.
        self.in_use: reactive.Value[str | None] = reactive.Value(None)
        self.wanted: reactive.Value[str | None] = reactive.Value(None)  # a file of the report
        self.reading: Job[views.ShownSpecimens] = Job("reading", session)
        self.analysis: Job[views.ShownAnalysis] = Job("analysis", session)
        self.report: Job[File] = Job("report", session)

    def open(self, file: File) -> None:
        self.reading.clear()
        self.report.clear()
        self.source.set(file)
        self.answers.set({})
        self.reference.set(None)

    def title_block(self) -> TitleBlock:
        return TitleBlock(**{f.name: self.input[f.name]().strip() for f in fields(TitleBlock)})

    def wrong_entry(self) -> tuple[str, str] | None:
        return controls.wrong_entry(self.answers(), self.reading.error())

    def follow_controls(self) -> None:
        input = self.input

        @reactive.effect
        @reactive.event(input.file)
        def open_file() -> None:
            sent = input.file()
            self.open(File(sent["name"], base64.b64decode(sent["content"]), sent["on_disk"]))

        @reactive.effect
        @reactive.event(input.example)
        def open_example() -> None:
            self.open(File(example_file().name, example_file().read_bytes()))

        @reactive.effect
        @reactive.event(input.answer)
        def answer() -> None:
            answers, option = self.answers(), input.answer()["option"]
            if shown := self.reading.result():
                self.warnings |= {doubt.code: str(doubt) for doubt in shown.specimens.doubts}
            if (wrong := self.wrong_entry()) and wrong[0] == option:
                answers = controls.without_answer(answers, *wrong)
            self.answers.set(controls.with_answer(answers, **input.answer()))

        @reactive.effect
        @reactive.event(input.group_by)
        def choose_group() -> None:
            others = {name: values for name, values in self.answers().items() if name != "group"}
            column = input.group_by()["value"]
            self.answers.set(controls.with_answer(others, "group", column) if column else others)

        @reactive.effect
        @reactive.event(input.undo)
        def undo() -> None:
            self.answers.set(controls.without_answer(self.answers(), **input.undo()))

        @reactive.effect
        @reactive.event(input.compare_with)
        def choose_reference() -> None:
            self.reference.set(input.compare_with()["value"])

    def keep_results_current(self) -> None:
        input = self.input

        @reactive.effect
        def read() -> None:
            file, options = self.source(), controls.reading_options(self.answers())
            if file:
                self.reading.start(
                    lambda progress: views.show_specimens(
                        read_specimens(file.content, name=file.name, **options)
                    )
                )

        @reactive.effect(priority=1)  # before a download, which must not take the last result
        def work_out() -> None:
            shown = self.reading.result()
            if shown is None or self.reading.running():
                self.analysis.clear()
                return
            typed = input.pf(), input.confidence(), input.stresses(), input.strength_at()
            reference = self.reference() if self.reference() in shown.groups else None
            static = (input.static_cov(), input.static_tests()) if shown.may_be_ratio else ("", "")
            chosen = {
                "reference": reference,
                "static_shared": shown.has_groups and input.static_shared(),
                "unit": input.unit().strip(),
            }

            def work(progress: Progress) -> views.ShownAnalysis:
                options = controls.analysis_options(*typed) | controls.static_options(*static)
                options |= chosen
                analysis = analyse(shown.specimens, **options, progress=progress)
                return views.show_analysis(analysis, options)

            self.analysis.start(work)

        @reactive.effect
        @reactive.event(self.analysis.result)
        def note_reference() -> None:
            if (shown := self.analysis.result()) and shown.reference != self.in_use():
                self.in_use.set(shown.reference)

    def offer_downloads(self) -> None:
        @reactive.effect
        @reactive.event(self.input.download)
        def ask() -> None:
            self.wanted.set(self.input.download()["value"])

        @reactive.effect
        def write() -> None:
            name, shown, source = self.wanted(), self.analysis.result(), self.source()
            if name is None or self.reading.running() or self.analysis.running():
                return
            self.wanted.set(None)
            if shown and source:
                block, appendices = self.title_block(), self.input.appendices()

                def work(progress: Progress) -> File:
                    if name == "report.html":
                        content = shown.report.page(block, appendices, progress)
                    elif name == "literature.zip":
                        content = shown.papers_files()
                    else:
                        content = shown.report.workbook(block)
                    return File(f"{PurePath(source.name).stem}-{name}", content)

                self.report.start(work)

        @reactive.effect
        @reactive.event(self.report.result)
        async def hand_over_report() -> None:
            await self.save(self.report.result())

        @reactive.effect
        @reactive.event(self.input.save_source)
        async def hand_over_source() -> None:
            await self.save(self.source())

    async def save(self, file: File | None) -> None:
        if file:
            content = base64.b64encode(file.content).decode()
            await self.session.send_custom_message("save", {"name": file.name, "content": content})

    def show(self) -> None:
        # A step is revealed together with its content, so it is drawn while still hidden.
        always_shown = self.session.output(suspend_when_hidden=False)

        @reactive.effect
        async def reveal_steps() -> None:
            shown = self.reading.result()
            reached = {
                "reading": self.source() is not None,
                "analysis": shown is not None,
                "static": shown is not None and shown.may_be_ratio,
                "shared": shown is not None and shown.has_groups,
                "report": self.analysis.result() is not None,
            }
            await self.session.send_custom_message("reached", {**reached})

        @always_shown
        @render.ui
        def specimens() -> ui.TagChild:
            source, error, shown = self.source(), self.reading.error(), self.reading.result()
            if wrong := self.wrong_entry():
                return views.part("wrong_entry", *wrong, getattr(error, "doubt", error))
            if source and error:
                return views.part("unread", source.name, error)
            return shown.html if shown else None

        @always_shown
        @render.ui
        def reading_controls() -> ui.TagChild:
            shown = self.reading.result()
            return views.part("reading_controls", shown.specimens.columns if shown else ())

        @always_shown
        @render.ui
        def answers() -> ui.TagChild:
            return views.part("answers", self.answers(), self.warnings)

        @always_shown
        @render.ui
        def grouping() -> ui.TagChild:
            shown = self.reading.result()
            if shown is None:
                return None
            chosen = self.answers().get("group", [])
            columns = shown.specimens.columns
            reference = self.reference() if self.reference() in shown.groups else self.in_use()
            return views.part("grouping", columns, chosen, shown.groups, reference)

        @always_shown
        @render.ui
        def results() -> ui.TagChild:
            error, shown = self.analysis.error(), self.analysis.result()
            if error:
                return views.part("problem", error)
            return shown.html if shown else None

        @always_shown
        @render.ui
        def report_problem() -> ui.TagChild:
            error = self.report.error()
            return views.part("problem", error) if error else None

        @always_shown
        @render.ui
        def command() -> ui.TagChild:
            source, shown = self.source(), self.analysis.result()
            if source is None or shown is None:
                return None
            options = controls.reading_options(self.answers()) | shown.options
            options |= asdict(self.title_block()) | {"appendices": self.input.appendices()}
            line = command_line(source.name, options | {"out": "report"})
            return views.part("command", line, source)
