from rtc.nameserver import Address, NameServer, free_port
from rtc.naming import Directory
from rtc.orb import running_orb, start_orb


def test_a_name_server_answers_as_soon_as_it_has_started():
    start_orb()
    address = Address("127.0.0.1", free_port())
    assert not address.is_serving()
    with NameServer(address):
        assert list(Directory(address).paths()) == []


def test_an_orb_without_a_root_context_is_not_a_name_server_yet():
    start_orb()
    poa = running_orb().resolve_initial_references("RootPOA")
    ior = running_orb().object_to_string(poa.create_reference("IDL:Nothing:1.0"))
    profile = bytes.fromhex(ior.removeprefix("IOR:")).partition(b"127.0.0.1\0")[2]
    address = Address("127.0.0.1", int.from_bytes(profile[:2], "little"))
    assert address.is_listening() and not address.is_serving()
