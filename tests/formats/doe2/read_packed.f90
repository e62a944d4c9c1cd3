! Reads a DOE-2 packed weather file with plain unformatted READs, and prints its text form.
! Usage: read_packed FILE
program read_packed
  implicit none

  type :: half_month
    character(len=20) :: name
    integer :: year
    real :: latitude, longitude
    integer :: zone, number, days
    real :: clearness, ground
    integer :: flag
    integer :: words(4, 24, 16)
  end type half_month

  type(half_month) :: halves(2, 12)
  character(len=4096) :: path
  integer :: unit, status, month, half, day, hour

  call get_command_argument(1, path)
  open (newunit=unit, file=path, form='unformatted', status='old', action='read')
  do month = 1, 12
    do half = 1, 2
      read (unit) halves(half, month)
      if (halves(half, month)%number /= 2*(month - 1) + half) error stop 'records out of order'
    end do
  end do
  read (unit, iostat=status)
  if (.not. is_iostat_end(status)) error stop 'more than 24 records'

  associate (h => halves(1, 12))
    print '(a20, i5, 2f8.2, 2i5)', h%name, h%year, h%latitude, h%longitude, h%zone, h%flag
  end associate
  print '(12f6.2)', halves(1, :)%clearness
  print '(12f6.1)', halves(1, :)%ground
  do month = 1, 12
    do day = 1, halves(1, month)%days
      half = merge(1, 2, day <= 16)
      do hour = 1, 24
        call print_hour(halves(half, month)%words(:, hour, day - 16*(half - 1)))
      end do
    end do
  end do

contains

  subroutine print_hour(w)
    integer, intent(in) :: w(4)

    print '(3i2, 2f5.0, f6.1, f5.0, 2i3, i4, f7.4, f6.3, f6.1, 2f7.1, i3, f5.0)', &
      month, day, hour, &
      ibits(w(1), 8, 8) - 99.0, &           ! wet bulb
      ibits(w(1), 0, 8) - 99.0, &           ! dry bulb
      ibits(w(1), 16, 15)/10.0 + 15, &      ! pressure
      real(ibits(w(2), 6, 4)), &            ! cloud
      ibits(w(2), 5, 1), &                  ! snow
      ibits(w(2), 4, 1), &                  ! rain
      ibits(w(2), 0, 4), &                  ! wind direction
      ibits(w(3), 7, 24)/10000.0, &         ! humidity ratio
      (ibits(w(3), 0, 7) + 20)/1000.0, &    ! density
      ibits(w(4), 11, 20)/2.0 - 30, &       ! enthalpy
      real(ibits(w(2), 20, 11)), &          ! global
      real(ibits(w(2), 10, 10)), &          ! direct normal
      ibits(w(4), 7, 4), &                  ! cloud type
      real(ibits(w(4), 0, 7))               ! wind speed
  end subroutine print_hour

end program read_packed
