site_name: agrega
strict: true
# So that the site also opens from a folder, and asks no other host for anything.
use_directory_urls: false
theme:
  name: mkdocs
  highlightjs: false
plugins:
  - search
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start:
      - Overview: index.md
      - tutorial.md
      - inicio-rapido.md
      - how-to.md
      - alternatives.md
  - Guides:
      - web.md
      - importing.md
      - programs.md
      - forecasting.md
      - reports.md
      - signing.md
      - explaining.md
      - scenarios.md
      - rolling.md
  - Reference:
      - commands.md
      - python.md
      - case-format.md
      - files.md
      - mappings.md
      - calendars.md
      - rules.md
      - upgrading.md
  - Inside:
      - formulation.md
      - search.md
      - benchmark.md
      - architecture.md
