"""How to reach a scheduler, with Dask's mutual TLS. `sweep` uses this too."""

import asyncio
import contextlib
import ipaddress
import socket
from collections.abc import AsyncIterator
from typing import Any
from urllib.parse import urlsplit

from distributed import Client, Security

from .messages import Json, RefusalError

SECONDS_TO_CONNECT = 15


def scheduler_address(cluster: Json) -> str:
    address: str = cluster["scheduler"]
    if "://" in address:
        return address
    return ("tls://" if cluster.get("tls_cert") else "tcp://") + address


def security_of(cluster: Json) -> Any:
    """From the flags, and from Dask's own configuration for those that are left out."""
    names = {
        "tls_ca_file": "tls_ca_file",
        "tls_cert": "tls_client_cert",
        "tls_key": "tls_client_key",
    }
    given = {name: cluster[flag] for flag, name in names.items() if cluster.get(flag)}
    uses_tls = scheduler_address(cluster).startswith("tls://")
    if given and not uses_tls:
        raise ValueError("with a certificate, the address must start with tls://")
    security = Security(require_encryption=uses_tls, **given)
    if uses_tls and not (security.tls_ca_file and security.tls_client_cert):
        raise ValueError("TLS needs --tls-ca-file, --tls-cert and --tls-key")
    try:
        security.get_connection_args("client")
    except OSError as error:
        raise ValueError(f"the TLS certificates and key cannot be used: {error}") from error
    return security


def client_of(cluster: Json, **options: Any) -> Any:
    address, security = scheduler_address(cluster), security_of(cluster)
    return Client(address, security=security, timeout=SECONDS_TO_CONNECT, **options)


def explain(cluster: Json, error: BaseException) -> str:
    """Dask reports most faults of TLS as a time-out, with the real cause behind it."""
    reason = str(error) or type(error).__name__
    cause = str(error.__cause__ or "")
    if cause and cause not in reason:
        reason += f" ({cause.rpartition('>: ')[2]})"
    return f"the Dask scheduler at {cluster['scheduler']}: {reason}"


def is_loopback(address: str) -> bool:
    try:
        places = socket.getaddrinfo(urlsplit(address).hostname or "", None)
    except (OSError, ValueError):
        return False
    return all(ipaddress.ip_address(place[4][0]).is_loopback for place in places)


def require_privacy(cluster: Json, address: str) -> None:
    if not (
        address.startswith("tls://") or cluster.get("allow_unencrypted") or is_loopback(address)
    ):
        raise RefusalError(
            f"{address} is unencrypted and not on loopback, so anyone who can reach it can run "
            "programs on the devices. Use TLS (a tls:// address with --tls-ca-file, --tls-cert and "
            "--tls-key), or give --allow-unencrypted on a network that you trust"
        )


@contextlib.asynccontextmanager
async def connect(cluster: Json) -> AsyncIterator[Any]:
    require_privacy(cluster, scheduler_address(cluster))
    try:
        client = await client_of(cluster, asynchronous=True)
    except Exception as error:
        raise RefusalError(explain(cluster, error)) from error
    try:
        yield client
    finally:
        with contextlib.suppress(Exception):
            await asyncio.wait_for(client.close(), 2)
