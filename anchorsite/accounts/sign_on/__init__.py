"""Single sign-on with OpenID Connect. It signs existing users in, and never makes one."""
