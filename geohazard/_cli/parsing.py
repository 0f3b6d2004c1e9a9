"""Reads a command line by commands.toml and the declared options, in either language."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NoReturn

from .._input.coordinates import option_number
from .._input.options import Option, declared, section
from .._text.catalogue import UNASKED_LANGUAGE, Phrases, check_language
from .._text.errors import OptionError
from .._text.messages import Message, message, table, within
from .._version import __version__

_SHOWN = {"number": "X", "whole": "N", "list": "X,X,...", "file": "FILE"}


def _languages_named(arguments: Sequence[str]) -> list[str]:
    return re.findall(r"\0--lang[=\0]([^\0]*)", "\0".join(["", *arguments]))


def language(arguments: Sequence[str]) -> str:
    """Known before parsing, for the help and for what parsing refuses."""
    return "fa" if _languages_named(arguments)[-1:] == ["fa"] else UNASKED_LANGUAGE


class _Parser(argparse.ArgumentParser):
    """argparse words its own errors in English, so it is left as little as possible to refuse."""

    def __init__(self, name: str, about: str, say: Phrases, **how: Any) -> None:
        # An abbreviation that works today would break when a later option shares its start.
        super().__init__(
            name, "", about, add_help=False, allow_abbrev=False, exit_on_error=False, **how
        )
        self.say, self.usual = say, self.add_argument_group(say("options"))
        self.needed: dict[str, str] = {}
        self.usual.add_argument("-h", "--help", action="help", help=say("help"))
        self.add(declared("cli.lang")["lang"], self.usual)

    def format_help(self) -> str:
        usage = " ".join([self.prog, *self.needed.values(), f"[{self.say('options')}]"])
        return f"{self.say('usage')}{usage}\n\n" + super().format_help().partition("\n\n")[2]

    def add(self, option: Option, group: Any) -> None:
        flag, shown = f"--{option.label}", option.shown or _SHOWN.get(option.type, "NAME")
        how: dict[str, Any] = {"metavar": shown}
        if option.type in ("flag", "switch"):
            how = {
                "action": "store_true"
                if option.type == "switch"
                else argparse.BooleanOptionalAction
            }
        elif option.type == "words" or (option.repeated and option.positional):
            how["nargs"] = "+"
        elif option.repeated:
            how["action"] = "append"
        names = [option.name] if option.positional else [*filter(None, [option.short]), flag]
        text = option.help(self.say.lang).replace("%", "%%")
        group.add_argument(*names, default=None, help=text, **how).required = False
        if (option.positional and not option.optional) or option.required:
            self.needed[option.name] = shown if option.positional else f"{names[0]} {shown}"
        if option.opposite:
            text = self.say("same_as", flag=f"--no-{option.label}")
            how = {"dest": option.name, "action": "store_false", "default": None, "help": text}
            group.add_argument(option.opposite, **how)

    def refuse(self, cause: Message, flag: str | None = None) -> NoReturn:
        cause = within(message("argument", flag=flag), cause) if flag else cause
        words = message("see_help", cause=cause, command=self.prog)
        raise OptionError(replace(words, code=cause.code)) from None

    def read(self, arguments: Sequence[str]) -> dict[str, Any]:
        try:
            parsed, unknown = self.parse_known_args(arguments)
        except argparse.ArgumentError as error:
            code = "value_missing" if "expected" in error.message else "value_not_taken"
            self.refuse(message(code), error.argument_name)
        given = {name: value for name, value in vars(parsed).items() if value not in (None, [])}
        if missing := [shown for name, shown in self.needed.items() if name not in given]:
            self.refuse(message("arguments_missing", names=missing))
        if unknown:
            self.refuse(message("arguments_unknown", names=" ".join(unknown)))
        return given | {"lang": check_language(given.get("lang", self.say.lang))}


def _command(arguments: Sequence[str], say: Phrases) -> list[str]:
    """The command's name, then its arguments."""
    commands = table("jobs/commands")
    listed = "".join(f"\n  {name:<14}{entry[say.lang]}" for name, entry in commands.items())
    about = f"{say('about')}\n\n{say('commands')}:{listed}"
    parser = _Parser("geohazard", about, say, formatter_class=argparse.RawTextHelpFormatter)
    version = f"geohazard {__version__}"
    parser.usual.add_argument("--version", action="version", version=version, help=say("version"))
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    parser.needed["command"] = "COMMAND"
    found: list[str] = parser.read(arguments)["command"]
    if found[0] not in commands:
        parser.refuse(message("unknown_command", name=found[0], names=list(commands)))
    return found


def parse(arguments: Sequence[str], say: Phrases) -> tuple[str, dict[str, Any]]:
    """The function that runs the command, as "module.name", and its keyword arguments."""
    name, *rest = _command(arguments, say)
    command = table("jobs/commands")[name]
    parser = _Parser(f"geohazard {name}", command[say.lang], say)
    # A command without hazard options still takes its language from the file.
    for group in dict.fromkeys([*command["options"], "hazard.settings"]):
        heading = section(group).get("_heading")
        under = parser.add_argument_group(heading[say.lang]) if heading else parser.usual
        for option in declared(group).values():
            parser.add(option, under)
    given = parser.read(rest)
    for key, option in declared(*command["options"]).items():
        if key in given and option.type == "words":
            given[key] = " ".join(given[key])
        elif key in given and option.is_numeric and not option.or_file:
            try:
                given[key] = option_number(given[key])
            except OptionError as error:
                parser.refuse(error._words, f"--{option.label}")
    if "settings" in given:
        from .._input.settings_file import with_settings

        lang = given["lang"] if _languages_named(arguments) else None
        given = with_settings(name, given | {"lang": lang})
        given["lang"] = given["lang"] or say.lang
        if "hazard.settings" not in command["options"]:
            del given["settings"]
    return command["run"], given
