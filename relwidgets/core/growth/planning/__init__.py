"""The planning curve of Wayne (2013), chapter 5, and PM2."""
