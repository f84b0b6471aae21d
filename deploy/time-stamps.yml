# For time stamps, mail, webhooks and single sign-on. .env.example says how to add it.
services:
  web:
    networks: [inside, outside]
  long-worker:
    networks: [inside, outside]
