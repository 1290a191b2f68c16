site_name: exactgraph
site_description: Random graphs that provably follow their model
site_dir: target/site
strict: true
use_directory_urls: false  # So that the pages also open from the disk.
exclude_docs: "*.py"

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default, primary: blue grey }
    - { media: "(prefers-color-scheme: dark)", scheme: slate, primary: blue grey }

extra_css: [site/site.css]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

hooks:
  - docs/site/links.py
  - docs/site/gallery.py

markdown_extensions:
  - admonition
  - pymdownx.betterem: { smart_enable: all }  # So that 2**22 and 2**20 start no bold text.
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 4
      # The anchors that GitHub makes, so that a link works in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            docstring_section_style: list
            docstring_options: { warn_missing_types: false }
            filters: ["!^_"]
            heading_level: 3
            line_length: 88
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false  # Most are private.
            show_root_heading: true
            show_root_full_path: false
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - Start:
      - install.md
      - recipes.md
      - gallery.md
  - Manual:
      - models.md
      - degrees.md
      - spatial.md
      - graphs.md
      - large-graphs.md
      - files.md
      - datasets.md
      - command-line.md
      - input-files.md
      - networkx.md
      - rust.md
  - Reference:
      - reference/models.md
      - reference/results.md
      - reference/files.md
      - reference/functions.md
  - Background:
      - guarantees.md
      - evidence.md
      - performance.md
      - architecture.md
