# The project's own tools, so that a commit is checked just as CI will check it.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, mypy and the rules on imports
        entry: make lint
        language: system
        pass_filenames: false
        types_or: [python, pyi, toml]
