"""Results for people: the console, HTML, workbooks and pictures. Private but for `Result.save`."""
