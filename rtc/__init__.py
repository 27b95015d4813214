"""The RT-Components, and the only package that knows CORBA.

Importing it loads no stubs: `rtc.idl` does, once the host is known.
"""
