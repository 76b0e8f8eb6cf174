"""Add the view of words"""

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    """No table changes; the views are made again after each migration."""
