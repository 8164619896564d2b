"""The job that scores a reproduction. It lies above `pdf`, since either picture may be a page of one."""
