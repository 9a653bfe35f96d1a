"""The frame around the pages: navigation, commands, project files and help."""
