site_name: sdvrp
site_description: Delivery routes for random demand, with split deliveries and even workloads
strict: true
use_directory_urls: false  # so that the site also opens from a folder
exclude_docs: /site_pages/
hooks: [docs/site_pages/hooks.py]
validation: { omitted_files: warn, unrecognized_links: warn, anchors: warn }
theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]
extra_css: [site.css]
plugins: [search]
markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.arithmatex: { generic: true }
  - toc: { permalink: true, slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } }
nav:
  - index.md
  - Getting started: [installation.md, first-plan.md, no-plan.md, glossary.md]
  - Guides for a planner:
      [planner.md, cases.md, history.md, roads.md, times.md, fleets.md, limits.md, depots.md,
       front.md, replanning.md, backtest.md, report.md]
  - The method:
      [model.md, working-day.md, search.md, exact.md, set-partitioning.md, compact.md,
       study.md, benchmarks.md]
  - Lessons: []  # from examples/
  - Reference:
      [cli.md, commands.md, api.md, python.md, tables.md, benchmark-files.md, plans.md,
       parallel.md]
  - Contributing: [CONTRIBUTING.md, architecture.md, CHANGELOG.md]
