"""`kouro user`. The commands import late, so that other commands start quickly."""

from typing import Annotated, Literal

import typer

from app.main.server.commands import DataDir

commands = typer.Typer()
_user = typer.Typer(no_args_is_help=True, help="Add and list users, and reset passwords.")
commands.add_typer(_user, name="user")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The name to sign in with.")]
FromInput = Annotated[
    bool, typer.Option("--password-stdin", help="Read the password from standard input.")
]
ByLink = Annotated[
    bool, typer.Option("--link", help="Print a one-time link at which they choose the password.")
]


@_user.command()
def add(
    name: Name,
    role: Annotated[
        Literal["admin", "dispatcher", "practitioner"], typer.Option(help="What they may do.")
    ],
    depot: Annotated[
        list[str] | None,
        typer.Option(metavar="[RAILWAY:]DEPOT", help="A depot that they review. Repeatable."),
    ] = None,
    password_stdin: FromInput = False,
    link: ByLink = False,
    data_dir: DataDir = None,
) -> None:
    """Add a user. It asks for their password."""
    from app.main.shell import users

    users.add_user(data_dir, name, role, depot or [], _password(password_stdin, link))


@_user.command()
def reset_password(
    name: Name, password_stdin: FromInput = False, link: ByLink = False, data_dir: DataDir = None
) -> None:
    """Give a user a new password, end their sessions, and lift any wait for wrong passwords."""
    from app.main.shell import users

    users.reset_password(data_dir, name, _password(password_stdin, link))


@_user.command("list")
def list_users(data_dir: DataDir = None) -> None:
    """Print each user's name, role and state, separated by tabs."""
    from app.main.shell import users

    users.list_users(data_dir)


def _password(from_input: bool, by_link: bool) -> str | None:
    """Never an argument, which the process list and the shell's history would show."""
    if from_input and by_link:
        raise typer.BadParameter("Give --password-stdin or --link, not both.")
    if by_link:
        return None
    if from_input:
        return typer.get_text_stream("stdin").readline().rstrip("\r\n")
    return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
