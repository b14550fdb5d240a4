"""The template `tietze-lewit`: counts are typed into table III/1, and all else follows."""
