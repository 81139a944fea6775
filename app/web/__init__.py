"""What the pages and the API share: guards, access, requests, replies and templates."""
