"""The one result that the terminal, the page, the report and the workbook all show."""
