import pytest

from tests.workflow.projects import Project


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "my project")
