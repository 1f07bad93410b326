services:
  sandbox:
    build: .
    ports:
      - 127.0.0.1:3000:3000
    environment:
      UCP_SANDBOX_DB: postgres://sandbox:sandbox@postgres/sandbox
      # Left empty, a token is generated and printed in the log.
      UCP_SANDBOX_ADMIN_TOKEN: ${UCP_SANDBOX_ADMIN_TOKEN:-}
      # Lets the store fetch the profile of an agent on your machine, and send it webhooks.
      UCP_SANDBOX_ALLOW_HOST: host.docker.internal
    extra_hosts:
      - host.docker.internal:host-gateway
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: sandbox
      POSTGRES_PASSWORD: sandbox
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username sandbox
      interval: 2s
      retries: 30

volumes:
  postgres:
