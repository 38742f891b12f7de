title: Concrete fatigue
author: the concrete-fatigue maintainers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, dist, lib, tests, benchmarks, book/_template, "**/generated", "**/.ipynb_checkpoints"]

execute:
  execute_notebooks: force  # a cache would keep stale numbers after a change to the library
  timeout: 300
  stderr_output: error

bibtex_bibfiles: [book/references.bib]

parse:
  myst_enable_extensions: [dollarmath]

sphinx:
  local_extensions:
    generated_files: book/_tools
    in_parallel: book/_tools
    number_search: book/_tools
    numbering: book/_tools
    pdf_link: book/_tools
    plain_markdown: book/_tools
    repository_links: book/_tools
  config:
    # Named in full to leave out sphinx_thebe, whose script fails on every notebook's page.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_book_theme
      - sphinx_comments  # inactive, but jupyter-book sets its option
      - sphinx_copybutton
      - sphinx_external_toc
      - sphinx_togglebutton
      - sphinx-mathjax-offline
      - sphinx.ext.autodoc
      - sphinxcontrib.bibtex
      - generated_files
      - in_parallel
      - number_search
      - numbering
      - pdf_link
      - plain_markdown
      - repository_links
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: literal  # so that `--json` in a docstring keeps its two hyphens
    html_css_files: [book.css]
    html_js_files: [book.js]
    html_static_path: [book/_static]
    html_theme_options:
      navbar_persistent: []  # or there are two search boxes
      use_download_button: true
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_code_prompt_show: Show code
    nb_code_prompt_hide: Hide code
