using System.Runtime.InteropServices;

namespace FastMom.Numerics;

/// <summary>Aligned, uninitialised memory outside the managed heap, which may pass 2 GiB.</summary>
internal sealed unsafe partial class NativeBuffer : SafeHandle
{
    public const int HugePage = 2 << 20;

    public const int CacheLine = 64;
    private const int AdviseHugePages = 14;

    private readonly NativeBuffer? whole;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        Bytes = bytes;
        bool huge = bytes >= HugePage && OperatingSystem.IsLinux();
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)(huge ? HugePage : CacheLine)));
        if (huge)
        {
            // With 4 KiB pages a matrix costs a page fault for every 256 entries, and a TLB miss for every column of a tile.
            // The advice is optional, so a refusal changes nothing but speed.
            _ = Advise(handle, (nuint)bytes, AdviseHugePages);
        }
    }

    /// <summary>A part of another buffer, whose memory stays until it and all its parts are disposed.</summary>
    public NativeBuffer(NativeBuffer whole, long offset, long bytes)
        : base(0, ownsHandle: true)
    {
        bool held = false;
        whole.DangerousAddRef(ref held);
        (this.whole, Bytes) = (whole, bytes);
        SetHandle(whole.handle + (nint)offset);
    }

    public long Bytes { get; }

    /// <summary>The thread that last gave it back to a workspace, and whose cache may still hold it.</summary>
    public int LastThread { get; set; }

    public void* Pointer => (void*)handle;

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        if (whole is null)
        {
            NativeMemory.AlignedFree(Pointer);
        }
        else
        {
            whole.DangerousRelease();
        }

        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
